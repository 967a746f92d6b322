import type { Failure } from '../../../../shared/errors';
import type { Credential } from './authorization';

/** A host says 401 only about the token itself. It says 403 and 404 about a missing source too. */
export type Refusal = 'token' | 'token-or-source';

/** Goes through the tokens that there are for a host, and then on without one: a stale token is refused even for what is public. */
export class CredentialTrial {
  current?: Credential;
  /** Whether the host has said that a token is wrong. */
  foundStale = false;
  private readonly rest: Iterator<Credential>;
  private readonly refused: Credential[] = [];

  constructor(
    private readonly host: string,
    candidates: Iterable<Credential>,
    private readonly warn: (warning: Failure) => void,
  ) {
    this.rest = candidates[Symbol.iterator]();
    this.current = this.rest.next().value;
  }

  /** Moves past the token that was just refused. False if none was sent, so that there is nothing left to try. */
  passOver(refusal: Refusal): boolean {
    if (!this.current) return false;
    this.refused.push(this.current);
    if (refusal === 'token') {
      this.foundStale = true;
      this.report(this.current);
    }
    this.current = this.rest.next().value;
    return true;
  }

  /** The request went through, so the tokens that were passed over were at fault. */
  succeeded(): void {
    for (const credential of this.refused) this.report(credential);
  }

  /** The next step when every try has failed, if a token was among them. */
  get hint(): string | undefined {
    if (this.refused.length === 0) return undefined;
    const token = `the token from ${[...new Set(this.refused.map(({ from }) => from))].join(' or ')}`;
    return this.foundStale
      ? `Check its spelling. If it is private, replace ${token}, which ${this.host} refused.`
      : `Check its spelling, and that ${token} may read it.`;
  }

  private report({ from }: Credential): void {
    this.warn({
      code: 'token-refused',
      message: `${this.host} refused the token from ${from}, so Haft went on without it.`,
      hint: 'It may have expired. Replace it, or remove it.',
    });
  }
}
