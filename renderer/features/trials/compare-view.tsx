import { AudioLines, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { isFailure } from '../../../shared/audio/judge-sound';
import { UserError } from '../../../shared/model/errors';
import { getOwn } from '../../../shared/model/json';
import { formatMetric, isBest, METRIC_ROWS } from '../../../shared/trials/metric-table';
import type { Candidate, Comparison, Script } from '../../../shared/trials/model';
import { agentLines } from '../../../shared/trials/record';
import { BUILT_IN_SCRIPTS, parseScript } from '../../../shared/trials/scripts';
import { call } from '../../core/backend/client';
import { Badge, Banner, Button, Checkbox, EmptyState, Select, Textarea } from '../../ui';
import { BlindListening } from './blind-listening';
import { ClipTable } from './clip-table';
import { WhyNotHeard } from './heard';
import { useSetup, useTrials } from './store';
import { t } from './strings';
import { whenReady } from './when-ready';

const SCRIPTS = ['everyday', 'numbers', 'long', 'mixed', 'own', 'conversation'] as const;
const ROUNDS = [1, 3, 5, 10];

/** The last comparison is kept over a restart, and with it the script that the user wrote. */
function useOwnScript(): string {
  const last = useTrials().comparison?.script;
  return useSetup((setup) => setup.ownScript) ?? (last?.name === t('script.own') ? last.lines.join('\n') : '');
}

async function chosenScript(script: string, ownScript: string): Promise<Script> {
  const builtIn = getOwn<string[]>(BUILT_IN_SCRIPTS, script);
  if (builtIn) return { name: script, lines: builtIn };
  if (script === 'own') return parseScript(t('script.own'), ownScript);
  const lines = agentLines((await call('run.current')).conversation);
  if (lines.length === 0) throw new UserError(t('noConversation'));
  return parseScript(t('script.conversation'), lines.join('\n'));
}

export function CompareActions({ candidates }: { candidates: Candidate[] }): ReactNode {
  const { script, rounds, blind } = useSetup();
  const ownScript = useOwnScript();
  const compare = async (): Promise<void> => {
    if (ownScript) useSetup.setState({ ownScript });
    await call('trials.compare', { candidates, rounds, script: await chosenScript(script, ownScript) });
  };
  return (
    <>
      <Checkbox
        label={t('blind')}
        checked={blind}
        onChange={({ target }) => useSetup.setState({ blind: target.checked })}
      />
      <Select
        aria-label={t('script')}
        value={script}
        onChange={({ target }) => useSetup.setState({ script: target.value })}
      >
        {SCRIPTS.map((name) => (
          <option key={name} value={name}>
            {t(`script.${name}`)}
          </option>
        ))}
      </Select>
      <Select
        aria-label={t('roundsLabel')}
        value={rounds}
        onChange={({ target }) => useSetup.setState({ rounds: Number(target.value) })}
      >
        {ROUNDS.map((count) => (
          <option key={count} value={count}>
            {t('rounds', { count })}
          </option>
        ))}
      </Select>
      <Button
        size="small"
        variant="primary"
        icon={Play}
        disabled={candidates.length === 0}
        onClick={whenReady(candidates, compare)}
      >
        {t('runCompare')}
      </Button>
    </>
  );
}

function MetricTable({ voices }: Comparison): ReactNode {
  return (
    <table className="table trial-metrics" aria-label={t('figures')}>
      <thead>
        <tr>
          <th scope="col">{t('voice')}</th>
          {METRIC_ROWS.map(({ key }) => (
            <th key={key} scope="col" className="number">
              {t(`metric.${key}`)}
            </th>
          ))}
          <th scope="col" className="number">
            {t('errors')}
          </th>
        </tr>
      </thead>
      <tbody>
        {voices.map((voice) => (
          <tr key={voice.label}>
            <th scope="row">
              {voice.label} {voice.findings?.flat().some(isFailure) && <Badge tone="danger">{t('soundsWrong')}</Badge>}
            </th>
            {METRIC_ROWS.map((row) => (
              <td key={row.key} className="number">
                {isBest(row, voice, voices) ? (
                  <strong className="trial-pass">{formatMetric(row, voice)}</strong>
                ) : (
                  formatMetric(row, voice)
                )}
              </td>
            ))}
            <td className={voice.errors.length > 0 ? 'number trial-fail' : 'number'}>{voice.errors.length}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Results({ comparison }: { comparison: Comparison }): ReactNode {
  return (
    <>
      <MetricTable {...comparison} />
      {comparison.voices.flatMap(({ label, errors }) =>
        errors.map((error) => (
          <Banner key={label + error} tone="danger">
            {label}: {error}
          </Banner>
        )),
      )}
      <ClipTable lines={comparison.script.lines} voices={comparison.voices} />
      <WhyNotHeard {...comparison} />
    </>
  );
}

export function CompareView(): ReactNode {
  const { comparison, progress } = useTrials();
  const measuring = progress?.kind === 'comparison';
  const { script, blind } = useSetup();
  const ownScript = useOwnScript();
  // In a blind comparison, the first voice to finish would give itself away.
  const shown = measuring && blind ? null : comparison;
  return (
    <>
      {script === 'own' && (
        <Textarea
          className="trial-script"
          rows={3}
          aria-label={t('script.own')}
          placeholder={t('ownScriptHint')}
          value={ownScript}
          onChange={({ target }) => useSetup.setState({ ownScript: target.value })}
        />
      )}
      {!shown && (
        <EmptyState
          icon={AudioLines}
          title={t(measuring ? 'measuring' : 'noComparison')}
          hint={t(measuring ? 'measuringHint' : 'noComparisonHint')}
        />
      )}
      {shown && (blind ? <BlindListening comparison={shown} /> : <Results comparison={shown} />)}
    </>
  );
}
