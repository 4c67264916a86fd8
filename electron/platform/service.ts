import type { CallMap, Handlers } from '../../shared/contract/define';

/** One area of the backend. */
export interface Service<Calls extends CallMap> {
  handlers: Handlers<Calls>;
  /** Ends whatever it started. */
  dispose?(): Promise<void>;
}
