import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DocumentStatus } from '../../../shared/contract/workspace';
import { undoOrRedo } from '../../core/document/history';
import { useDocument } from '../../core/document/store';
import { Button, IconButton, showError, Tooltip } from '../../ui';
import { reviewChanges } from './review-dialog';
import { save, useSaving } from './save';
import { t } from './strings';

export function stepLabel(direction: 'undo' | 'redo', status: DocumentStatus): string {
  const label = status[`${direction}Label`];
  return label ? t(`${direction}Step`, { label }) : t(direction);
}

export function SaveControls(): ReactNode {
  const open = useDocument(({ app }) => app !== undefined);
  const status = useDocument((state) => state.status);
  const { unsaved, undoLabel, redoLabel } = status;
  const busy = useSaving((state) => state.busy);
  if (!open) return null;
  return (
    <div className="save-controls">
      {unsaved.length > 0 && (
        <Tooltip text={t('review')}>
          <Button variant="ghost" onClick={() => reviewChanges().catch(showError)}>
            <span className="unsaved-dot" />
            {t('unsaved')}
          </Button>
        </Tooltip>
      )}
      <IconButton
        icon={Undo2}
        label={stepLabel('undo', status)}
        keys="Mod+Z"
        disabled={!undoLabel}
        onClick={() => undoOrRedo('undo').catch(showError)}
      />
      <IconButton
        icon={Redo2}
        label={stepLabel('redo', status)}
        keys="Mod+Shift+Z"
        disabled={!redoLabel}
        onClick={() => undoOrRedo('redo').catch(showError)}
      />
      <Tooltip text={t('save')} keys="Mod+S">
        <Button busy={busy} onClick={() => save().catch(showError)}>
          {t('save')}
        </Button>
      </Tooltip>
    </div>
  );
}
