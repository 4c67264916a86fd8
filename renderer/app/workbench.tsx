import type { ReactNode } from 'react';
import { Panel } from 'react-resizable-panels';
import { DocumentCanvas } from '../canvas/document-canvas';
import { useDocument } from '../core/document/store';
import { StartScreen } from '../features/files/start-screen';
import { GraphList, NoGraph } from '../features/graphs/graph-list';
import { Inspector } from '../features/inspector/inspector';
import { Palette } from '../features/palette/palette';
import { Boundary } from '../ui';
import { DockTabs } from './dock-tabs';
import { Divider, Region, Split } from './region';
import { t } from './strings';

export function Workbench(): ReactNode {
  const loaded = useDocument((state) => state.loaded);
  const root = useDocument(({ app }) => app?.snapshot.root);
  if (root === undefined) return loaded && <StartScreen />;
  return (
    <Split key={root} vertical remembers={['dock']}>
      <Panel id="upper" minSize={160}>
        <Split remembers={['sidebar', 'inspector']}>
          <Region id="sidebar">
            <Sidebar />
          </Region>
          <Divider of="sidebar" />
          <Panel id="canvas" minSize={240}>
            <section className="region" aria-label={t('region.canvas')} data-part="canvas" tabIndex={-1}>
              <Boundary>
                <DocumentCanvas otherwise={<NoGraph />} />
              </Boundary>
            </section>
          </Panel>
          <Divider of="inspector" />
          <Region id="inspector">
            <Inspector />
          </Region>
        </Split>
      </Panel>
      <Divider of="dock" />
      <Region id="dock">
        <DockTabs />
      </Region>
    </Split>
  );
}

function Sidebar(): ReactNode {
  // Half a row shows that the list goes on.
  const rows = useDocument(({ app }) => Math.min(4.6, Math.max(2, app?.graphs.length ?? 0) + 0.3));
  return (
    <Split vertical remembers={['graphs']}>
      <Region id="graphs" size={Math.round(36 + rows * 26)}>
        <GraphList />
      </Region>
      <Divider of="graphs" />
      <Panel id="palette" minSize={80}>
        <Boundary>
          <Palette />
        </Boundary>
      </Panel>
    </Split>
  );
}
