import { confirm } from '../../ui';
import { call } from '../backend/client';
import { currentApp, settled, useDocument } from './store';
import { t } from './strings';

/** Asks once for each folder whether its code may run, and resolves to false on a no. Call it before running any. */
export async function ensureTrusted(): Promise<boolean> {
  const { root } = currentApp().snapshot;
  await settled();
  if (useDocument.getState().status.trusted) return true;
  const agreed = await confirm({
    title: t('trustTitle'),
    message: t('trustMessage', { root }),
    action: t('trustAction'),
  });
  // Another window may have opened another app, which the user was not asked about.
  if (!agreed || currentApp().snapshot.root !== root) return false;
  await call('workspace.trust');
  return true;
}
