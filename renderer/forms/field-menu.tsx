import { Braces, Code, DollarSign, Ellipsis, Lightbulb, RotateCcw, Trash2, Type } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatPlaceholder, parsePlaceholder } from '../../shared/model/placeholders';
import { Button, Menu, type MenuEntry, prompt } from '../ui';
import { dedent, plainText } from './field-control';
import { holdsSecret } from './fields';
import type { FieldProps } from './form-context';
import { t } from './strings';
import { isJsonText, typeFault, variableFor } from './typed-values';
import { askForPlaceholder } from './variables';

const MOST_SUGGESTIONS = 12;

function entriesFor({ field, form }: FieldProps): MenuEntry[][] {
  const { path, key, kind, value, secret, own, fallback } = field;
  const { addon, showSource } = form;
  const placeholder = parsePlaceholder(value);
  const change: MenuEntry[] = [];

  if (addon !== undefined && (kind === 'string' || placeholder)) {
    change.push({
      label: t(placeholder ? 'editVariable' : 'useVariable'),
      icon: DollarSign,
      async run() {
        const kept = !secret && value ? plainText(value) : undefined;
        const initial = placeholder ?? { variable: variableFor(field, addon, []), fallback: kept };
        const answer = await askForPlaceholder({ name: key, initial, secret });
        if (answer) form.set(path, JSON.stringify(formatPlaceholder(answer)));
      },
    });
  }
  if (placeholder && !secret) {
    const text = placeholder.fallback ?? '';
    const neutral = kind === 'bool' ? 'false' : kind === 'number' ? '0' : '[]';
    const plain = kind === 'string' ? JSON.stringify(text) : isJsonText(text) ? text : neutral;
    change.push({ label: t('usePlain'), icon: Type, run: () => form.set(path, plain) });
  }
  if (!secret && !holdsSecret(value ?? null, path)) {
    change.push({
      label: t('editJson'),
      icon: Braces,
      async run() {
        const text = await prompt({
          title: path.join('.'),
          label: 'JSON',
          initial: dedent(own ?? fallback ?? '').replace(/\n\s*/g, ' '),
          action: t('apply'),
          validate: (typed) => (isJsonText(typed) ? typeFault(field, typed) : t('notJson')),
        });
        if (text !== undefined) form.set(path, text);
      },
    });
  }
  if (own === undefined) return [change];
  if (showSource) change.push({ label: t('showInSource'), icon: Code, run: () => showSource(path) });
  const clear = fallback === undefined ? { label: t('remove'), icon: Trash2 } : { label: t('reset'), icon: RotateCcw };
  return [change, [{ ...clear, run: () => form.set(path) }]];
}

export function FieldMenu({ field, form }: FieldProps): ReactNode {
  const name = field.path.join('.');
  const suggestions = field.suggestions.slice(0, MOST_SUGGESTIONS).map(({ value, source }) => ({
    label: `${plainText(value).slice(0, 60)}  ·  ${source}`,
    run: () => form.set(field.path, JSON.stringify(value)),
  }));
  return (
    <>
      {suggestions.length > 0 && field.kind !== 'bool' && (
        <Menu align="end" sections={[suggestions]}>
          <Button {...ICON_BUTTON} icon={Lightbulb} aria-label={t('suggestions', { name })} />
        </Menu>
      )}
      <Menu align="end" sections={() => entriesFor({ field, form })}>
        <Button {...ICON_BUTTON} icon={Ellipsis} aria-label={t('actions', { name })} />
      </Menu>
    </>
  );
}

const ICON_BUTTON = { variant: 'ghost', size: 'small', className: 'icon-only' } as const;
