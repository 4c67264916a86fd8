import { type FormEvent, type ReactNode, useState } from 'react';
import type { Lack, LackingVariable } from '../../../shared/contract/readiness';
import { call } from '../../core/backend/client';
import { Button, Input, showError, translate } from '../../ui';
import { t } from './strings';
import './readiness.css';

interface Saving {
  onSaved(): Promise<void>;
}

function VariableForm({ variable, secret, onSaved }: Saving & LackingVariable): ReactNode {
  const [value, setValue] = useState('');
  function save(event: FormEvent): void {
    event.preventDefault();
    call('workspace.setVariable', { name: variable, value: value.trim() }).then(onSaved).catch(showError);
  }
  return (
    <form className="readiness-variable" onSubmit={save}>
      <Input
        type={secret ? 'password' : 'text'}
        aria-label={variable}
        placeholder={t('variablePlaceholder', { variable })}
        value={value}
        onChange={(event) => setValue(event.target.value)}
      />
      <Button type="submit" aria-label={t('saveVariable', { variable })} disabled={!value.trim()}>
        {t('save')}
      </Button>
    </form>
  );
}

function detailOf(lack: Lack, onSaved: Saving['onSaved']): ReactNode {
  if (lack.fixedByVariable) return translate(lack.message);
  if (lack.what === 'variable') return <VariableForm variable={lack.variable} secret={lack.secret} onSaved={onSaved} />;
  if (lack.what === 'download') return t('notFetched');
  if (lack.what === 'packages') return <span className="mono">{lack.packages.join(', ')}</span>;
  return lack.what === 'python' || lack.what === 'ten-ai-base' ? t('seeAbove') : translate(lack.message);
}

export function LackList({ lacks, onSaved }: Saving & { lacks: Lack[] }): ReactNode {
  return (
    <dl className="readiness-lacks">
      {lacks.map((lack) => (
        <div key={lack.what === 'variable' ? lack.variable : lack.what}>
          <dt className="muted">{t(`lack-${lack.what}`)}</dt>
          <dd>
            {detailOf(lack, onSaved)}
            {lack.what === 'host' &&
              lack.variables?.map((each) => <VariableForm key={each.variable} {...each} onSaved={onSaved} />)}
          </dd>
        </div>
      ))}
    </dl>
  );
}
