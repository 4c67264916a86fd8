import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { createRedactor } from '../../shared/trace/redact';
import { hostNeeds } from '../hosts/needs';
import { type Progress, throwIfCancelled } from '../platform/run-tool';

/**
 * Installs the packages that these addons lack, and passes over any that need none.
 * One that fails does not hold up the rest: the failures make one `UserError` at the end.
 */
export async function preparePackages(
  app: App,
  addons: string[],
  variables: Variables,
  progress: Progress,
): Promise<void> {
  const { text } = createRedactor(app, variables);
  const failures: string[] = [];
  for (const name of new Set(addons)) {
    const addon = app.addons.get(name);
    if (!addon) continue;
    const { prepare } = await hostNeeds(app, addon, variables);
    try {
      await prepare?.({ ...progress, onLine: (line) => progress.onLine(text(line)) });
    } catch (error) {
      throwIfCancelled(progress.signal);
      if (!(error instanceof UserError)) throw error;
      failures.push(text(error.message));
    }
  }
  if (failures.length > 0) throw new UserError(failures.join('\n'));
}
