import type { Need } from '../graph/needs';

/** A library that another tool's file asks for. */
export interface Found extends Need {
  from: string;
  /** A folder to link. */
  path?: string;
  /** Why it cannot be carried over. */
  obstacle?: string;
}
