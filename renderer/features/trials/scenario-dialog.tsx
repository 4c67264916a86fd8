import { type ReactNode, useState } from 'react';
import { errorMessage } from '../../../shared/model/errors';
import { parseScenario, type Scenario } from '../../../shared/trials/scenario';
import { call } from '../../core/backend/client';
import { Button, Dialog, Field, showError, Textarea, toast } from '../../ui';
import { t } from './strings';

export function readScenario(file: string, text: string): { scenario?: Scenario; fault?: string } {
  try {
    return { scenario: parseScenario(file, text) };
  } catch (error) {
    return { fault: errorMessage(error) };
  }
}

interface ScenarioDialogProps {
  initial: string;
  /** A new scenario has no file yet. */
  file?: string;
  done(saved?: boolean): void;
}

export function ScenarioDialog({ initial, file, done }: ScenarioDialogProps): ReactNode {
  const [text, setText] = useState(initial);
  const { fault } = readScenario(file ?? t('scenario'), text);

  async function save(): Promise<void> {
    toast(t('saved', await call('trials.saveScenario', { file, text })), { tone: 'success' });
    done(true);
  }

  return (
    <Dialog
      title={file ?? t('newName')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" disabled={Boolean(fault)} onClick={() => save().catch(showError)}>
            {t('save')}
          </Button>
        </>
      }
    >
      <Field label={t('scenario')} hint={t('stepsHint')} error={fault}>
        <Textarea
          className="mono"
          rows={18}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </Field>
    </Dialog>
  );
}
