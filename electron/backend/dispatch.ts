import { z } from 'zod';
import type { Reply } from '../../shared/contract/contract';
import type { CallMap, Handlers } from '../../shared/contract/define';
import { errorMessage, UserError } from '../../shared/model/errors';

export type Dispatch = (name: unknown, args: unknown) => Promise<Reply>;

/** The one place where a call from either carrier is checked and handed on. */
export function createDispatch<Calls extends CallMap>(calls: Calls, handlers: Handlers<Calls>): Dispatch {
  return async (name, args) => {
    const call = typeof name === 'string' && Object.hasOwn(calls, name) ? calls[name] : undefined;
    if (!call) return { ok: false, message: `There is no call named ${String(name)}.` };
    try {
      const parsed = call.args.safeParse(args);
      if (!parsed.success) {
        return { ok: false, message: `Wrong argument for ${name}: ${z.prettifyError(parsed.error)}` };
      }
      const handler = handlers[name as keyof Calls] as (args: unknown) => unknown;
      return { ok: true, value: await handler(parsed.data) };
    } catch (error) {
      if (!(error instanceof UserError)) console.error(error);
      return { ok: false, message: errorMessage(error) };
    }
  };
}
