import * as zod from 'zod/mini';

export interface CallSpec<Input extends zod.ZodMiniType = zod.ZodMiniType, Output = unknown> {
  input: Input;
  /** Carries the result's type; never set. */
  output?: Output;
}

/** Declares a call: `defineCall({ project }).returns<Project>()`. The input is checked when it arrives. */
export function defineCall<Shape extends zod.core.$ZodShape>(shape: Shape) {
  const input = zod.object(shape);
  return { returns: <Output = void>(): CallSpec<typeof input, Output> => ({ input }) };
}

/** A project's folder. Any input of this name is refused unless the user has opened that project. */
export const project = zod.string();

/** The handlers that a group of calls needs, so that a missing one fails to compile. */
export type HandlersOf<Calls extends Record<string, CallSpec>> = {
  [Name in keyof Calls]: (
    input: zod.output<Calls[Name]['input']>,
  ) => Calls[Name] extends CallSpec<zod.ZodMiniType, infer Output> ? Output | Promise<Output> : never;
};
