import type { ReactNode } from 'react';
import { Panel } from 'react-resizable-panels';
import { DockTabs } from './dock-tabs';
import { Divider, Region, Split } from './region';

export function Workbench(): ReactNode {
  return (
    <Split vertical remembers={['dock']}>
      <Panel id="upper" minSize={160} />
      <Divider of="dock" />
      <Region id="dock">
        <DockTabs />
      </Region>
    </Split>
  );
}
