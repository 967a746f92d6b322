/** A token, as a request carries it. */
export interface Credential {
  /** Absent for a token in the address's query. */
  authorization?: string;
  /** `NAME=VALUE` parameters to add to the address. */
  query?: string;
  /** Where the user gave it, to follow "the token from". */
  from: string;
}

export const basicAuthorization = (credentials: string): string =>
  `Basic ${Buffer.from(credentials).toString('base64')}`;

export const withQuery = (address: string, query: string): string =>
  address.replace(/^[^#]*/, (start) => `${start}${start.includes('?') ? '&' : '?'}${query}`);
