import type { CallMap, Handlers } from '../../shared/contract/define';

/** A service is one area of the backend. */
export interface Service<Calls extends CallMap> {
  handlers: Handlers<Calls>;
  /** Ends whatever it started. */
  dispose?(): Promise<void>;
}
