import { DollarSign, Pencil } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import type { Placeholder } from '../../shared/model/placeholders';
import { call } from '../core/backend/client';
import { currentApp, useDocument } from '../core/document/store';
import { Badge, Button, Checkbox, Dialog, Field, IconButton, Input, prompt, showError, showModal, toast } from '../ui';
import { t } from './strings';

export async function storeVariable(variable: string, value: string): Promise<void> {
  const { file } = await call('workspace.setVariable', { name: variable, value });
  toast(t('stored', { variable, file }), { tone: 'success' });
}

export async function askForValue(variable: string): Promise<void> {
  const value = await prompt({
    title: t('setVariableTitle', { variable }),
    message: t('setVariableHint', { file: currentApp().snapshot.envFile ?? '.env' }),
    label: t('value'),
    secret: true,
  });
  if (value !== undefined) await storeVariable(variable, value);
}

export function useIsSet(variable: string | undefined): boolean {
  return useDocument(({ app }) => variable !== undefined && (app?.snapshot.variables.includes(variable) ?? false));
}

/** Shows the variable of an `${env:…}` value, whether it is set, and a way to set it. */
export function VariableChip({ variable, fallback }: Placeholder): ReactNode {
  const isSet = useIsSet(variable);
  const blank = useDocument(({ app }) => app?.snapshot.blankVariables?.includes(variable) ?? false);
  const optional = fallback !== undefined;
  return (
    <div className="variable">
      <DollarSign size={12} className="muted" />
      <span className="mono truncate spacer" title={variable}>
        {variable}
      </span>
      <Badge tone={isSet && !blank ? 'success' : optional ? 'neutral' : 'warning'}>
        {t(blank ? 'blank' : isSet ? 'set' : optional ? 'unsetOptional' : 'unset')}
      </Badge>
      <IconButton
        size="small"
        icon={Pencil}
        label={t('setVariable', { variable })}
        onClick={() => askForValue(variable).catch(showError)}
      />
    </div>
  );
}

interface PlaceholderQuestion {
  name: string;
  initial: Placeholder;
  secret: boolean;
}

export function askForPlaceholder(question: PlaceholderQuestion): Promise<Placeholder | undefined> {
  return showModal<Placeholder>((done) => <PlaceholderDialog {...question} done={done} />);
}

function PlaceholderDialog({
  name,
  initial,
  secret,
  done,
}: PlaceholderQuestion & { done(answer?: Placeholder): void }): ReactNode {
  const form = useId();
  const [variable, setVariable] = useState(initial.variable);
  const [fallback, setFallback] = useState(initial.fallback);
  const valid = /^[A-Za-z_]\w*$/.test(variable);
  return (
    <Dialog
      title={t('variableTitle', { name })}
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" type="submit" form={form} disabled={!valid}>
            {t('apply')}
          </Button>
        </>
      }
    >
      <form
        id={form}
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          done({ variable, fallback });
        }}
      >
        <Field label={t('variable')} error={variable && !valid ? t('badVariable') : undefined}>
          <Input className="mono" value={variable} onChange={(event) => setVariable(event.target.value.trim())} />
        </Field>
        <Checkbox
          label={t('hasFallback')}
          checked={fallback !== undefined}
          onChange={(event) => setFallback(event.target.checked ? '' : undefined)}
        />
        {fallback !== undefined && (
          <Field label={t('fallback')}>
            <Input
              type={secret ? 'password' : 'text'}
              value={fallback}
              onChange={(event) => setFallback(event.target.value)}
            />
          </Field>
        )}
      </form>
    </Dialog>
  );
}
