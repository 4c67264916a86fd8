import { ListChecks, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  CHECK_NAMES,
  checksNamed,
  GUIDE_CHECKS,
  PROTOCOL_CHECKS,
  SOUND_CHECKS,
} from '../../../shared/trials/check-names';
import { changesSince } from '../../../shared/trials/earlier';
import type { Verdict } from '../../../shared/trials/model';
import { type Candidate, type CheckResult, type Conformance, countVerdicts } from '../../../shared/trials/model';
import { call } from '../../core/backend/client';
import { Badge, Button, EmptyState, Select, showModal } from '../../ui';
import { Waveform } from '../../ui/waveform/waveform';
import { useBaseline, useSetup, useTrials } from './store';
import { t } from './strings';
import { TimelineDialog } from './timeline-dialog';
import { TrialSummary } from './trial-summary';
import { VerdictMark } from './verdict';
import { whenReady } from './when-ready';

export function ConformanceActions({ candidates }: { candidates: Candidate[] }): ReactNode {
  const chosen = useSetup((setup) => setup.checks);
  const checks = chosen === 'guide' ? [...GUIDE_CHECKS] : checksNamed(chosen === 'all' ? CHECK_NAMES : [chosen]);
  return (
    <>
      <Select
        aria-label={t('checks')}
        value={chosen}
        onChange={({ target }) => useSetup.setState({ checks: target.value })}
      >
        <option value="all">{t('allChecks', { total: CHECK_NAMES.length })}</option>
        <option value="sound">{t('soundChecks')}</option>
        <option value="protocol">{t('protocolChecks')}</option>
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

function Outcome({ check, label, before }: { check: CheckResult; label: string; before?: Verdict }): ReactNode {
  const { sound, warning, intermittent, faultOf } = check;
  return (
    <div className="trial-outcome">
      <VerdictMark result={check.result} />
      <div className="spacer">
        {before && <Badge>{t('was', { result: t(before) })}</Badge>}
        {intermittent && <Badge tone="warning">{t('intermittent', intermittent)}</Badge>}
        {faultOf && <Badge>{faultOf}</Badge>}
        {warning && <Badge tone="warning">{t('warning')}</Badge>}
        <span className={check.result === 'fail' || warning ? undefined : 'muted'}>{warning ?? check.detail}</span>
        {sound && (
          <>
            <Waveform
              audio={sound.audio}
              mark={sound.finding}
              label={t('soundOf', { check: check.name, name: label })}
            />
            <q className="muted">{sound.text}</q>
          </>
        )}
      </div>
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
  const baseline = useBaseline();
  const changes = baseline ? changesSince(baseline, conformance) : [];
  if (conformance.length === 0) return <EmptyState icon={ListChecks} title={t('noChecks')} hint={t('noChecksHint')} />;
  const names = [...SOUND_CHECKS, ...PROTOCOL_CHECKS].filter((name) =>
    conformance.some(({ checks }) => checks.some((check) => check.name === name)),
  );
  return (
    <>
      <TrialSummary />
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
                const before = changes.find((change) => change.label === label && change.name === name)?.before;
                return <td key={label}>{check && <Outcome check={check} label={label} before={before} />}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
