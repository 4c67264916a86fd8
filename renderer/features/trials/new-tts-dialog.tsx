import { type FormEvent, type ReactNode, useId, useState } from 'react';
import { errorMessage } from '../../../shared/model/errors';
import { call } from '../../core/backend/client';
import { Button, Dialog, Field, Input, Select, showModal, toast } from '../../ui';
import { showTrials } from './open';
import { chooseVoices, useSetup } from './store';
import { t } from './strings';

function NewTtsDialog({ done }: { done(name?: string): void }): ReactNode {
  const form = useId();
  const [name, setName] = useState('my_tts');
  const [language, setLanguage] = useState<'python' | 'nodejs'>('python');
  const [error, setError] = useState<string>();

  async function create(event: FormEvent): Promise<void> {
    event.preventDefault();
    try {
      toast(t('created', await call('trials.createTts', { name: name.trim(), language })), { tone: 'success' });
      done(name.trim());
    } catch (refusal) {
      setError(errorMessage(refusal));
    }
  }

  return (
    <Dialog
      title={t('newTts')}
      description={t('newTtsHint')}
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" type="submit" form={form} disabled={!name.trim()}>
            {t('create')}
          </Button>
        </>
      }
    >
      <form id={form} className="stack" onSubmit={create}>
        <Field label={t('name')} error={error}>
          <Input value={name} spellCheck={false} onChange={({ target }) => setName(target.value)} />
        </Field>
        <Field label={t('language')}>
          <Select value={language} onChange={({ target }) => setLanguage(target.value as typeof language)}>
            <option value="python">Python</option>
            <option value="nodejs">Node.js (TypeScript)</option>
          </Select>
        </Field>
      </form>
    </Dialog>
  );
}

/** Creates the extension and puts it on trial, ready for its first checks. */
export async function createTts(): Promise<void> {
  const addon = await showModal<string>((done) => <NewTtsDialog done={done} />);
  if (!addon) return;
  chooseVoices([{ addon, property: {} }]);
  useSetup.setState({ tab: 'conformance' });
  showTrials();
}
