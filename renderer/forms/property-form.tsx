import { type ReactNode, useEffect, useId, useMemo, useState } from 'react';
import { SearchInput } from '../ui';
import { FieldList } from './field-list';
import { countFields, type FormSources, filterFields, formFields } from './fields';
import type { Form } from './form-context';
import { t } from './strings';
import './form.css';

const FILTER_FROM = 12;

type PropertyFormProps = Omit<FormSources, 'added'> & Omit<Form, 'idOf' | 'add'>;

/** This form edits JSON as it is written, so that numbers keep their spelling. */
export function PropertyForm({ schema, own, defaults, hints, ...actions }: PropertyFormProps): ReactNode {
  const prefix = useId();
  const [query, setQuery] = useState('');
  const [added, setAdded] = useState<NonNullable<FormSources['added']>>([]);
  const fields = useMemo(
    () => formFields({ schema, own, defaults, hints, added }),
    [schema, own, defaults, hints, added],
  );
  const form: Form = {
    ...actions,
    idOf: (path) => fieldId(prefix, path),
    add(path, kind) {
      setQuery('');
      setAdded([...added, { path, kind }]);
    },
  };
  useEffect(() => {
    const last = added.at(-1);
    if (last) document.getElementById(fieldId(prefix, last.path))?.focus();
  }, [added, prefix]);

  const shown = filterFields(fields, query);
  return (
    <div className="property-form">
      {(query || countFields(fields) >= FILTER_FROM) && (
        <SearchInput label={t('filterSettings')} value={query} onChange={(event) => setQuery(event.target.value)} />
      )}
      {shown.length === 0 && <p className="muted">{t(query ? 'noSettingMatches' : 'noSettings')}</p>}
      <FieldList fields={shown} path={[]} form={form} />
    </div>
  );
}

function fieldId(prefix: string, path: string[]): string {
  return prefix + encodeURIComponent(JSON.stringify(path));
}
