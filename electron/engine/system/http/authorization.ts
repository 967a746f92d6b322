/** A token, as a request carries it. */
export interface Credential {
  /** Absent for a token in the address's query. */
  authorization?: string;
  /** Where the user gave it, to follow "the token from". */
  from: string;
}

export const basicAuthorization = (credentials: string): string =>
  `Basic ${Buffer.from(credentials).toString('base64')}`;

const tokenParameter = /([?&])(?:private_token|access_token|token)=([^&#]*)&?/;

export const tokenInQuery = (address: string): string | undefined => tokenParameter.exec(address)?.[2];

export const withoutTokenInQuery = (address: string): string =>
  tokenParameter.test(address) ? address.replace(tokenParameter, '$1').replace(/[?&]$/, '') : address;
