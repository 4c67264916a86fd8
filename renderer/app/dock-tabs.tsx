import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, Suspense } from 'react';
import { dockPanels, showPanel, useActivePanel } from '../core/dock';
import { toggleRegion, useCollapsed } from '../core/regions';
import { Boundary, IconButton, Spinner, Tabs } from '../ui';
import { t } from './strings';

export function DockTabs(): ReactNode {
  const active = useActivePanel();
  const collapsed = useCollapsed('dock');
  const loading = (
    <div className="empty">
      <Spinner label={t('loading')} />
    </div>
  );
  return (
    <Tabs
      label={t('region.dock')}
      value={collapsed ? '' : active}
      onChange={showPanel}
      tabs={dockPanels().map(({ id, title, icon, Badge, Content }) => ({
        id,
        icon,
        title: title(),
        badge: Badge && (
          <Boundary quiet>
            <Badge />
          </Boundary>
        ),
        content: (
          <Boundary>
            <Suspense fallback={loading}>
              <Content />
            </Suspense>
          </Boundary>
        ),
      }))}
      actions={
        <IconButton
          size="small"
          icon={collapsed ? ChevronUp : ChevronDown}
          label={t('toggle.dock')}
          keys="Mod+J"
          onClick={() => toggleRegion('dock')}
        />
      }
    />
  );
}
