import { ListChecks, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { CHECK_NAMES, GUIDE_CHECKS } from '../../../shared/trials/check-names';
import { type Candidate, type CheckResult, type Conformance, countVerdicts } from '../../../shared/trials/model';
import { call } from '../../core/backend/client';
import { Button, EmptyState, Select, showModal } from '../../ui';
import { useSetup, useTrials } from './store';
import { t } from './strings';
import { TimelineDialog } from './timeline-dialog';
import { VerdictMark } from './verdict';
import { whenReady } from './when-ready';

export function ConformanceActions({ candidates }: { candidates: Candidate[] }): ReactNode {
  const chosen = useSetup((setup) => setup.checks);
  const checks =
    chosen === 'guide' ? [...GUIDE_CHECKS] : CHECK_NAMES.filter((name) => chosen === 'all' || name === chosen);
  return (
    <>
      <Select
        aria-label={t('checks')}
        value={chosen}
        onChange={({ target }) => useSetup.setState({ checks: target.value })}
      >
        <option value="all">{t('allChecks', { total: CHECK_NAMES.length })}</option>
        <option value="guide">{t('guideChecks')}</option>
        <optgroup label={t('oneCheck')}>
          {CHECK_NAMES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </optgroup>
      </Select>
      <Button
        size="small"
        variant="primary"
        icon={Play}
        disabled={candidates.length === 0}
        onClick={whenReady(candidates, () => call('trials.conformance', { candidates, checks }))}
      >
        {t('runChecks')}
      </Button>
    </>
  );
}

function Outcome({ check, label }: { check: CheckResult; label: string }): ReactNode {
  return (
    <div className="trial-outcome">
      <VerdictMark result={check.result} />
      <span className={check.result === 'fail' ? 'spacer' : 'spacer muted'}>{check.detail}</span>
      {check.timeline && (
        <Button
          size="small"
          aria-label={t('timelineOf', { check: check.name, name: label })}
          onClick={() => showModal((done) => <TimelineDialog check={check} label={label} onClose={() => done()} />)}
        >
          {t('timeline')}
        </Button>
      )}
    </div>
  );
}

function Heading({ label, checks }: Conformance): ReactNode {
  return (
    <th scope="col">
      <span className="trial-name">{label}</span> {checks.length > 0 ? t('tally', countVerdicts(checks)) : t('notRun')}
    </th>
  );
}

export function ConformanceView(): ReactNode {
  const { conformance } = useTrials();
  if (conformance.length === 0) return <EmptyState icon={ListChecks} title={t('noChecks')} hint={t('noChecksHint')} />;
  const names = CHECK_NAMES.filter((name) =>
    conformance.some(({ checks }) => checks.some((check) => check.name === name)),
  );
  return (
    <table
      className="table trial-table"
      aria-label={t('conformance')}
      style={{ minWidth: 240 + 260 * conformance.length }}
    >
      <thead>
        <tr>
          <th scope="col">{t('check')}</th>
          {conformance.map((voice) => (
            <Heading key={voice.label} {...voice} />
          ))}
        </tr>
      </thead>
      <tbody>
        {names.map((name) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {conformance.map(({ label, checks }) => {
              const check = checks.find((candidate) => candidate.name === name);
              return <td key={label}>{check && <Outcome check={check} label={label} />}</td>;
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
