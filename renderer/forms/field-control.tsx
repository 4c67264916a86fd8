import { type ReactNode, useState } from 'react';
import type { Json } from '../../shared/model/json';
import { parsePlaceholder } from '../../shared/model/placeholders';
import { maskSecrets, SECRET_MASK } from '../../shared/model/secrets';
import { Button } from '../ui';
import { DraftInput } from './draft-input';
import { holdsSecret } from './fields';
import type { FieldProps } from './form-context';
import { SecretControl } from './secret-control';
import { t } from './strings';
import { isJsonText, numberText, typeFault } from './typed-values';
import { VariableChip } from './variables';

export function plainText(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Draws the input under a field's name. A switch sits beside the name instead. */
export function FieldControl({ field, form }: FieldProps): ReactNode {
  const { path, kind, value, secret, suggestions } = field;
  const written = field.own ?? field.fallback;
  const fault = typeFault(field, written);
  const placeholder = form.addon === undefined ? undefined : parsePlaceholder(value);
  const secretControl = secret && form.addon !== undefined && (
    <SecretControl field={field} form={form} addon={form.addon} />
  );

  if (placeholder || secretControl || kind === 'bool') {
    return (
      <>
        {placeholder && <VariableChip {...placeholder} />}
        {placeholder?.fallback && (
          <span className="muted truncate">
            {t('fallsBack', { value: secret ? SECRET_MASK : placeholder.fallback })}
          </span>
        )}
        {secretControl}
        {fault && <span className="field-error">{fault}</span>}
      </>
    );
  }

  const input = {
    id: form.idOf(path),
    'aria-label': path.join('.'),
    fault,
    placeholder:
      value !== undefined
        ? undefined
        : suggestions[0]
          ? t('example', { value: plainText(suggestions[0].value).slice(0, 28) })
          : [t('notSet'), field.declared?.type].filter(Boolean).join(' · '),
  };
  if (kind === 'string') {
    return (
      <DraftInput
        {...input}
        {...(secret ? { type: 'password' } : { multiline: true })}
        value={typeof value === 'string' ? value : (written ?? '')}
        onCommit={(text) => form.set(path, JSON.stringify(text))}
      />
    );
  }
  if (kind === 'number') {
    return (
      <DraftInput
        {...input}
        value={written ?? ''}
        validate={(text) => {
          const number = numberText(text);
          return number || !text.trim() ? typeFault(field, number) : t('notNumber');
        }}
        onCommit={(text) => form.set(path, numberText(text))}
      />
    );
  }
  return (
    <MaskedUntilShown value={value} path={path}>
      <DraftInput
        {...input}
        multiline
        className="mono"
        value={dedent(written ?? '')}
        validate={(text) => (!text.trim() ? undefined : isJsonText(text) ? typeFault(field, text) : t('notJson'))}
        onCommit={(text) => form.set(path, text.trim() || undefined)}
      />
    </MaskedUntilShown>
  );
}

/** Takes away the indentation that a value has from its depth in the file. */
export function dedent(text: string): string {
  const indent = /\n([ \t]*)[^\n]*$/.exec(text)?.[1] ?? '';
  return text.replaceAll('\r', '').replaceAll(`\n${indent}`, '\n');
}

function MaskedUntilShown({ value, path, children }: { value?: Json; path: string[]; children: ReactNode }): ReactNode {
  const [shown, setShown] = useState(false);
  if (shown || value === undefined || !holdsSecret(value, path)) return children;
  return (
    <>
      <pre className="json-preview">{JSON.stringify(maskSecrets(value, path), null, 2)}</pre>
      <Button size="small" onClick={() => setShown(true)}>
        {t('showToEdit')}
      </Button>
    </>
  );
}
