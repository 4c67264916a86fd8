import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { CircleDot, Pencil, Play, Plus, Route } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { ScenarioFile } from '../../../shared/contract/trials';
import { errorMessage } from '../../../shared/model/errors';
import type { ScenarioResult } from '../../../shared/trials/model';
import { recordScenario } from '../../../shared/trials/record';
import { describeStep, SCENARIO_VERSION, type Scenario } from '../../../shared/trials/scenario';
import { call } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { Banner, Button, Checkbox, EmptyState, IconButton, showError, showModal } from '../../ui';
import { readScenario, ScenarioDialog } from './scenario-dialog';
import { useTrials } from './store';
import { t } from './strings';
import { VerdictMark } from './verdict';
import { whenReady } from './when-ready';

function useScenarioFiles(): UseQueryResult<ScenarioFile[]> {
  return useQuery({
    ...backendQuery('trials.scenarios'),
    refetchOnWindowFocus: true,
    gcTime: Number.POSITIVE_INFINITY,
  });
}

async function editScenario(text: string, onSaved: () => unknown, file?: string): Promise<void> {
  if (await showModal<boolean>((done) => <ScenarioDialog initial={text} file={file} done={done} />)) onSaved();
}

const useScenarioPlace = create(() => ({ onTen: false }));

function play(files: string[]): () => void {
  return whenReady([], () => call('trials.runScenarios', { files, ...useScenarioPlace.getState() }));
}

export function ScenarioActions(): ReactNode {
  const { data: files = [], refetch } = useScenarioFiles();
  const { onTen } = useScenarioPlace();
  const draft = (scenario: Scenario): Promise<void> => editScenario(`${JSON.stringify(scenario, null, 2)}\n`, refetch);

  async function record(): Promise<void> {
    const { status, conversation } = await call('run.current');
    await draft(recordScenario(t('recordedName'), status, conversation));
  }

  return (
    <>
      <Button
        size="small"
        icon={Plus}
        onClick={() =>
          draft({
            version: SCENARIO_VERSION,
            name: t('newName'),
            steps: [{ say: 'Hello' }, { expect: { audio: true } }],
          })
        }
      >
        {t('newScenario')}
      </Button>
      <Button size="small" icon={CircleDot} onClick={() => record().catch(showError)}>
        {t('record')}
      </Button>
      <Checkbox
        label={t('onTen')}
        checked={onTen}
        onChange={({ target }) => useScenarioPlace.setState({ onTen: target.checked })}
      />
      <Button
        size="small"
        variant="primary"
        icon={Play}
        disabled={files.length === 0}
        onClick={play(files.map(({ file }) => file))}
      >
        {t('runAll')}
      </Button>
    </>
  );
}

function ScenarioCard({
  source,
  result,
  onSaved,
}: {
  source: ScenarioFile;
  result?: ScenarioResult;
  onSaved(): unknown;
}): ReactNode {
  const busy = useTrials().progress !== null;
  const { scenario, fault } = readScenario(source.file, source.text);
  const name = scenario?.name ?? source.file;
  const steps: (Partial<ScenarioResult['steps'][number]> & { step: string })[] =
    result?.steps ?? scenario?.steps.map((step) => ({ step: describeStep(step) })) ?? [];
  const startFault = result?.result === 'fail' && !result.steps.some((step) => step.result === 'fail') && result.detail;
  const trouble = source.unreadable ?? fault ?? startFault;
  return (
    <section className="trial-scenario" aria-label={name}>
      <header className="row">
        <h4 className="truncate">{name}</h4>
        {result && <VerdictMark result={result.result} />}
        <span className="muted truncate spacer">{source.file}</span>
        <IconButton
          size="small"
          icon={Pencil}
          label={t('editScenario', { name })}
          disabled={Boolean(source.unreadable)}
          onClick={() => editScenario(source.text, onSaved, source.file)}
        />
        <IconButton
          size="small"
          icon={Play}
          label={t('runScenario', { name })}
          disabled={busy || !scenario}
          onClick={play([source.file])}
        />
      </header>
      {trouble && <Banner tone="danger">{trouble}</Banner>}
      <ol>
        {steps.map(({ step, result, detail }, index) => (
          <li key={index}>
            <div className="trial-outcome">
              {result && <VerdictMark result={result} />}
              <span>{step}</span>
              <span className={result === 'fail' ? 'trial-fail' : 'muted'}>{detail}</span>
            </div>
          </li>
        ))}
      </ol>
    </section>
  );
}

export function ScenariosView(): ReactNode {
  const { data: files, error, refetch } = useScenarioFiles();
  const results = useTrials().scenarios;
  if (error) return <Banner tone="danger">{errorMessage(error)}</Banner>;
  if (files?.length === 0) return <EmptyState icon={Route} title={t('noScenarios')} hint={t('noScenariosHint')} />;
  return files?.map((source) => (
    <ScenarioCard
      key={source.file}
      source={source}
      result={results.find(({ file }) => file === source.file)}
      onSaved={refetch}
    />
  ));
}
