import { type ReactNode, useId, useState } from 'react';
import { Button } from './button';
import { Dialog } from './dialog';
import { Field, Input } from './fields';
import { translate } from './i18n/messages';
import { showModal } from './modals';
import { t } from './strings';

interface Question {
  title: string;
  message?: ReactNode;
}

interface Choice<Id> {
  id: Id;
  label: string;
  variant?: 'primary' | 'danger';
}

/** Offers Cancel and the choices, of which the last has the focus. Resolves with nothing when cancelled. */
export function choose<Id extends string>({
  title,
  message,
  choices,
}: Question & { choices: Choice<Id>[] }): Promise<Id | undefined> {
  return showModal<Id>((done) => (
    <Dialog
      title={translate(title)}
      description={typeof message === 'string' ? translate(message) : message}
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          {choices.map(({ id, label, variant }, index) => (
            <Button key={id} variant={variant} autoFocus={index === choices.length - 1} onClick={() => done(id)}>
              {label}
            </Button>
          ))}
        </>
      }
    />
  ));
}

export async function confirm({
  action = t('ok'),
  danger,
  ...question
}: Question & { action?: string; danger?: boolean }): Promise<boolean> {
  return (
    (await choose({ ...question, choices: [{ id: 'yes', label: action, variant: danger ? 'danger' : 'primary' }] })) ===
    'yes'
  );
}

interface TextQuestion extends Question {
  label: string;
  initial?: string;
  action?: string;
  secret?: boolean;
  /** Returns what is wrong with the text, if anything. */
  validate?(text: string): string | undefined;
}

/** Resolves with the trimmed text, or with nothing when cancelled. */
export function prompt(question: TextQuestion): Promise<string | undefined> {
  return showModal<string>((done) => <TextPrompt {...question} done={done} />);
}

function TextPrompt({
  title,
  message,
  label,
  initial = '',
  action,
  secret,
  validate,
  done,
}: TextQuestion & { done(text?: string): void }): ReactNode {
  const form = useId();
  const [text, setText] = useState(initial);
  const answer = text.trim();
  const error = answer ? validate?.(answer) : undefined;
  return (
    <Dialog
      title={title}
      description={message}
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" type="submit" form={form} disabled={!answer || !!error}>
            {action ?? t('ok')}
          </Button>
        </>
      }
    >
      <form
        id={form}
        onSubmit={(event) => {
          event.preventDefault();
          done(answer);
        }}
      >
        <Field label={label} error={error}>
          <Input
            type={secret ? 'password' : 'text'}
            value={text}
            aria-invalid={!!error}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
      </form>
    </Dialog>
  );
}
