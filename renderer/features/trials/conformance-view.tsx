import { ListChecks, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  CHECK_NAMES,
  type CheckName,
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

function checksOf(choice: string): CheckName[] {
  return choice === 'guide' ? [...GUIDE_CHECKS] : checksNamed(choice === 'all' ? CHECK_NAMES : [choice]);
}

/** Gives the smallest choice that covers the last results, so that a restart does not turn 7 paid requests into 140. */
function lastChoice(conformance: Conformance[]): string {
  const ran = conformance.flatMap(({ checks }) => checks.map(({ name }) => name));
  const covers = (choice: string): boolean => ran.every((name) => checksOf(choice).some((check) => check === name));
  return (ran.length > 0 && [...CHECK_NAMES, 'sound', 'guide', 'protocol'].find(covers)) || 'all';
}

export function ConformanceActions({ candidates }: { candidates: Candidate[] }): ReactNode {
  const { conformance } = useTrials();
  const chosen = useSetup((setup) => setup.checks) ?? lastChoice(conformance);
  const run = (): Promise<void> => {
    useSetup.setState({ checks: chosen });
    return call('trials.conformance', { candidates, checks: checksOf(chosen) });
  };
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
        onClick={whenReady(candidates, run)}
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

function Heading({ label, checks, outdated }: Conformance): ReactNode {
  return (
    <th scope="col">
      <span className="trial-name">{label}</span> {checks.length > 0 ? t('tally', countVerdicts(checks)) : t('notRun')}{' '}
      {outdated && <Badge tone="warning">{t('outdated')}</Badge>}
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
