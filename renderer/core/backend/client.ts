import type { Args, CallName, Carrier, EventName, Events, Result } from '../../../shared/contract/contract';
import type { DesktopBridge } from '../../../shared/contract/desktop';
import { UserError } from '../../../shared/model/errors';
import { connectSocket } from './socket';

/** The desktop bridge is absent in a browser. */
export const desktop = (window as { patchbay?: DesktopBridge }).patchbay;

const carrier: Carrier = desktop ?? connectSocket();
const listeners = new Map<string, Set<(payload: never) => void>>();

carrier.onEvent((name, payload) => {
  for (const listener of listeners.get(name) ?? []) listener(payload as never);
});

/** Rejects with a `UserError` whose message can be shown. */
export async function call<Name extends CallName>(
  name: Name,
  ...[args]: Args<Name> extends void ? [] : [Args<Name>]
): Promise<Result<Name>> {
  const reply = await carrier.call(name, args);
  if (!reply.ok) throw new UserError(reply.message);
  return reply.value as Result<Name>;
}

/** Returns the function that stops listening. */
export function on<Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void): () => void {
  const named = listeners.get(name) ?? new Set();
  listeners.set(name, named.add(listener));
  return () => {
    named.delete(listener);
  };
}
