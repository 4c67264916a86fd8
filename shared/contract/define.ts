import type { z } from 'zod';

/** A call from the renderer: the schema that its argument must pass on arrival, and the type of its result. */
export interface Call<Schema extends z.ZodType, Result> {
  args: Schema;
  /** Never set: it only carries the type. */
  result?: Result;
}

/** `returns<string>()(z.object({ … }))`. The two steps let the result be named while the argument is inferred. */
export function returns<Result = void>(): <Schema extends z.ZodType>(args: Schema) => Call<Schema, Result> {
  return (args) => ({ args });
}

export type CallMap = Record<string, Call<z.ZodType, unknown>>;
export type ArgsOf<C> = C extends Call<infer Schema, unknown> ? z.output<Schema> : never;
export type ResultOf<C> = C extends Call<z.ZodType, infer Result> ? Result : never;

export type Handlers<Calls extends CallMap> = {
  [Name in keyof Calls]: (args: ArgsOf<Calls[Name]>) => ResultOf<Calls[Name]> | Promise<ResultOf<Calls[Name]>>;
};
