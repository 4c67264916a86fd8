import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, classes, Input, Select, Switch } from '../ui';
import { FieldControl } from './field-control';
import { FieldMenu } from './field-menu';
import { FIELD_KINDS, type FieldKind, type FormField } from './fields';
import type { FieldProps, Form } from './form-context';
import { t } from './strings';

/** Fields with a value come first, and in each half the groups come last. */
function rank({ value, required, kind }: FormField): number {
  return (value === undefined && !required ? 2 : 0) + (kind === 'object' ? 1 : 0);
}

export function FieldList({ fields, path, form }: { fields: FormField[]; path: string[]; form: Form }): ReactNode {
  // A field keeps its place once it has one, so that it does not jump away when it is given a value.
  const [places] = useState(() => new Map<string, number>());
  for (const { key } of fields.toSorted((a, b) => rank(a) - rank(b))) {
    if (!places.has(key)) places.set(key, places.size);
  }
  const placed = fields.toSorted((a, b) => (places.get(a.key) ?? 0) - (places.get(b.key) ?? 0));
  return (
    <div className="settings">
      {placed.map((field) => (
        <FieldRow key={field.key} field={field} form={form} />
      ))}
      {!(form.closed && path.length === 0) && <AddField path={path} form={form} />}
    </div>
  );
}

function FieldRow({ field, form }: FieldProps): ReactNode {
  const { key, path, kind, declared, own, value } = field;
  const id = form.idOf(path);
  const group = kind === 'object';
  return (
    // biome-ignore lint/a11y/useSemanticElements: a legend cannot sit in a row with other things.
    <div
      role="group"
      aria-label={path.join('.')}
      className={classes('setting', group && 'setting-group', own === undefined && 'setting-inherited')}
    >
      <div className="setting-head">
        <label htmlFor={id} className="setting-name truncate" title={declared ? `${key}: ${declared.type}` : key}>
          {key}
        </label>
        {!group && <Origin field={field} form={form} />}
        <span className="spacer" />
        {kind === 'bool' && (
          <Switch
            id={id}
            aria-label={path.join('.')}
            checked={value === true}
            onCheckedChange={(on) => form.set(path, String(on))}
          />
        )}
        <FieldMenu field={field} form={form} />
      </div>
      {group ? (
        <FieldList fields={field.children} path={path} form={form} />
      ) : (
        <FieldControl field={field} form={form} />
      )}
      {declared?.description && <p className="muted">{declared.description}</p>}
    </div>
  );
}

function Origin({ field: { own, fallback, required, hintedBy, kind }, form }: FieldProps): ReactNode {
  const mark = (text: string, tone: string, title?: string): ReactNode => (
    <span className={`setting-origin tone-${tone}`} title={title}>
      {text}
    </span>
  );
  if (own !== undefined) return form.addon !== undefined && mark(t('own'), 'accent', t('ownHint'));
  if (fallback !== undefined) return mark(t('default'), 'neutral', t('defaultHint'));
  if (required) return mark(t('required'), 'warning');
  if (hintedBy) return mark(t('suggested'), 'neutral', t('suggestedHint', { source: hintedBy }));
  return kind === 'bool' && mark(t('unset'), 'neutral');
}

function AddField({ path, form }: { path: string[]; form: Form }): ReactNode {
  const [name, setName] = useState<string>();
  const [kind, setKind] = useState<FieldKind>('string');
  if (name === undefined) {
    const label = path.length > 0 ? t('addSettingTo', { name: path.join('.') }) : t('addSetting');
    return (
      <Button variant="ghost" size="small" className="add-row" icon={Plus} onClick={() => setName('')}>
        <span className="truncate">{label}</span>
      </Button>
    );
  }
  const add = (): void => {
    if (name.trim()) form.add([...path, name.trim()], kind);
    setName(undefined);
  };
  return (
    <div className="add-setting">
      <Input
        autoFocus
        aria-label={t('settingName')}
        placeholder={t('namePlaceholder')}
        value={name}
        onChange={(event) => setName(event.target.value)}
        onKeyDown={(event) => {
          if (event.nativeEvent.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
          event.preventDefault();
          event.stopPropagation();
          if (event.key === 'Enter') add();
          else setName(undefined);
        }}
      />
      <Select aria-label={t('settingKind')} value={kind} onChange={(event) => setKind(event.target.value as FieldKind)}>
        {FIELD_KINDS.map((option) => (
          <option key={option} value={option}>
            {t(`kind.${option}`)}
          </option>
        ))}
      </Select>
      <Button onClick={add}>{t('add')}</Button>
    </div>
  );
}
