import { type ReactNode, useMemo } from 'react';
import { call } from '../../core/backend/client';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { Button, Progress, showError, Tabs } from '../../ui';
import { CompareActions, CompareView } from './compare-view';
import { ConformanceActions, ConformanceView } from './conformance-view';
import { ReportMenu } from './report-menu';
import { ScenarioActions, ScenariosView } from './scenarios-view';
import { type TrialTab, useChosenVoices, useSetup, useTrials } from './store';
import { t } from './strings';
import { VoiceList } from './voice-list';
import './trials.css';

export function TrialsPanel(): ReactNode {
  const app = useDocument((state) => state.app);
  const graph = useSelection((selection) => selection.graph?.graph);
  const { tab } = useSetup();
  const chosen = useChosenVoices();
  const { progress } = useTrials();
  const candidates = useMemo(() => {
    // The graph's own voices may cost money, so they are on trial only if the user is known never to have chosen.
    if (chosen === undefined) return [];
    const nodes = app?.graphs.find(({ name }) => name === graph)?.flat.nodes ?? [];
    const own = nodes.filter(({ role }) => role === 'tts').map(({ addon, property }) => ({ addon, property }));
    return (chosen ?? own).filter(({ addon }) => app?.addons.has(addon));
  }, [app, graph, chosen]);
  if (!app) return null;

  const actions = {
    conformance: <ConformanceActions candidates={candidates} />,
    compare: <CompareActions candidates={candidates} />,
    scenarios: <ScenarioActions />,
  };
  return (
    <div className="trials">
      <VoiceList app={app} candidates={candidates} />
      <Tabs
        label={t('trials')}
        value={tab}
        onChange={(id) => useSetup.setState({ tab: id as TrialTab })}
        tabs={[
          { id: 'conformance', title: t('conformance'), content: <ConformanceView /> },
          { id: 'compare', title: t('compare'), content: <CompareView /> },
          { id: 'scenarios', title: t('scenarios'), content: <ScenariosView /> },
        ]}
        actions={
          <div className="trial-actions">
            {progress ? (
              <>
                <span className="muted truncate">{progress.subject}</span>
                <Progress label={t('underWay')} value={progress.done / progress.total} />
                <Button size="small" onClick={() => call('trials.cancel').catch(showError)}>
                  {t('cancel')}
                </Button>
              </>
            ) : (
              actions[tab]
            )}
            <ReportMenu app={app.name} />
          </div>
        }
      />
    </div>
  );
}
