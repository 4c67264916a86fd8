import type { ReactNode } from 'react';
import { pairResults } from '../../../shared/trials/earlier';
import { verdictOf } from '../../../shared/trials/verdict';
import { Banner, Select } from '../../ui';
import { useBaseline, useSetup, useTrials } from './store';
import { t } from './strings';

function localTime(date = ''): string {
  return new Date(date).toLocaleString(document.documentElement.lang || undefined);
}

/** Gives the verdict on the checks, and lets the user compare them with an earlier run. */
export function TrialSummary(): ReactNode {
  const { conformance, checkedAt, earlier, progress } = useTrials();
  const baseline = useBaseline();
  const checked = conformance.filter(({ checks }) => checks.length > 0);
  if (progress?.kind === 'conformance' || checked.length === 0) return null;
  const { result, summary } = verdictOf({ conformance: checked, comparison: null, scenarios: [] });
  const pairs = baseline ? pairResults(baseline, checked) : [];
  const changed = pairs.filter(({ before, now }) => before !== now).length;
  const chooser = earlier.length > 0 && (
    <Select
      aria-label={t('baseline')}
      value={baseline?.date ?? ''}
      onChange={({ target }) => useSetup.setState({ baseline: target.value })}
    >
      <option value="">{t('baseline')}</option>
      {earlier.map(({ date }) => (
        <option key={date} value={date}>
          {localTime(date)}
        </option>
      ))}
    </Select>
  );
  return (
    <Banner tone={result === 'pass' ? 'success' : 'danger'} actions={<div className="trial-actions">{chooser}</div>}>
      {summary} <span className="muted">{t('checkedAt', { time: localTime(checkedAt) })}</span>{' '}
      {baseline && t('changed', { changed, total: pairs.length })}
    </Banner>
  );
}
