import { useEffect, useState } from 'react';
import { call } from '../../core/backend/client';

const ASK_EVERY_MS = 5000;
const PATIENCE_MS = 15_000;

/**
 * Says whether the backend has stopped answering while `watching`. A frozen process or a dead forwarded port does not
 * close the connection, and the window would go on showing edits that have reached nothing.
 */
export function useBackendSilence(watching: boolean): boolean {
  const [silent, setSilent] = useState(false);
  useEffect(() => {
    if (!watching) return;
    let overdue: ReturnType<typeof setTimeout> | undefined;
    function answered(): void {
      clearTimeout(overdue);
      overdue = undefined;
      setSilent(false);
    }
    const timer = setInterval(() => {
      if (overdue !== undefined) return;
      overdue = setTimeout(() => setSilent(true), PATIENCE_MS);
      // A closed connection rejects the call, and has a banner of its own.
      call('workspace.ping').then(answered, answered);
    }, ASK_EVERY_MS);
    return () => {
      clearInterval(timer);
      answered();
    };
  }, [watching]);
  return silent;
}
