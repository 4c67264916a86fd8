import { Pencil } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { JsonObject } from '../../../shared/model/json';
import { ValueForm } from '../../forms/value-form';
import { Button } from '../../ui';
import type { SettingChange } from './preview';
import { t } from './strings';

interface SettingsViewProps {
  addon: string;
  /** The node has this addon already, so its settings are all that can change. */
  current: boolean;
  property: JsonObject;
  changes: SettingChange[];
  onChange(property: JsonObject): void;
}

function ChangeTable({ changes }: { changes: SettingChange[] }): ReactNode {
  if (changes.length === 0) return <p className="muted">{t('noChanges')}</p>;
  return (
    <table className="table replace-changes">
      <thead>
        <tr>
          <th>{t('setting')}</th>
          <th>{t('before')}</th>
          <th>{t('after')}</th>
        </tr>
      </thead>
      <tbody className="mono">
        {changes.map(({ key, before, after }) => (
          <tr key={key}>
            <td>{key}</td>
            <td>{before === undefined ? <span className="muted">–</span> : <del>{before}</del>}</td>
            <td>{after === undefined ? <span className="muted">–</span> : <ins>{after}</ins>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SettingsView({ addon, current, property, changes, onChange }: SettingsViewProps): ReactNode {
  const [editing, setEditing] = useState(current);
  return (
    <section className="stack" aria-label={t('settings')}>
      <div className="row">
        <h3 className="section-title">{t('settings')}</h3>
        <span className="muted spacer truncate">{t('vendorHint')}</span>
        <Button size="small" icon={Pencil} aria-pressed={editing} onClick={() => setEditing(!editing)}>
          {t('edit')}
        </Button>
      </div>
      {editing && <ValueForm addon={addon} value={property} onChange={onChange} />}
      <ChangeTable changes={changes} />
    </section>
  );
}
