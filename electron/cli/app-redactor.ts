import type { App } from '../../shared/model/app';
import { createRedactor, type Redactor } from '../../shared/trace/redact';
import { loadVariables } from '../workspace/env';

/** Gives the redactor for a command that runs nothing, and so has no reason to fail over a `.env` that cannot be read. */
export async function redactorOf(app: App): Promise<Redactor> {
  return createRedactor(app, await loadVariables(app.snapshot.root).catch(() => process.env));
}
