import type { ReactNode } from 'react';
import type { Lack } from '../../shared/contract/readiness';
import { Button, showError } from '../ui';
import { ensureAddonReady } from './addon-checklist';
import { VariableForm } from './lack-list';
import { t } from './strings';

const MENDED_HERE: Lack['what'][] = ['packages', 'ten-ai-base', 'newer-ten-ai-base'];

/** The control that mends one lack, for use outside the checklist. Draws nothing where Patchbay cannot help. */
export function Remedy({ lack, addon, onDone }: { lack: Lack; addon: string; onDone(): unknown }): ReactNode {
  const done = async (): Promise<void> => void (await onDone());
  if (lack.what === 'variable') return <VariableForm variable={lack.variable} secret={lack.secret} onSaved={done} />;
  if (lack.fixedByVariable || !MENDED_HERE.includes(lack.what)) return null;
  const open = (): Promise<void> =>
    ensureAddonReady(addon, undefined, ({ what }) => what !== 'variable').then(done, showError);
  return (
    <Button size="small" onClick={open}>
      {t('getReady')}
    </Button>
  );
}
