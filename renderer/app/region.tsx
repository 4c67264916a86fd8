import { type ReactNode, useState } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { REGIONS, type RegionId, rememberedRegion, rememberRegion, useCollapsed } from '../core/regions';
import { Boundary } from '../ui';
import { t } from './strings';

/** Lays regions out side by side or one above the other. `remembers` names those whose size is kept. */
export function Split({
  vertical,
  remembers,
  children,
}: {
  vertical?: boolean;
  remembers: RegionId[];
  children: ReactNode;
}): ReactNode {
  return (
    <Group
      orientation={vertical ? 'vertical' : 'horizontal'}
      onLayoutChanged={(_, { isUserInteraction }) => {
        // Sizes are read from the page, which has not been drawn yet.
        if (isUserInteraction) requestAnimationFrame(() => remembers.forEach(rememberRegion));
      }}
    >
      {children}
    </Group>
  );
}

export function Divider({ of }: { of: RegionId }): ReactNode {
  return <Separator className="divider" aria-label={t('resize', { region: t(`region.${of}`) })} />;
}

/** Draws a pane that can be resized and collapsed. `size` holds until the user has chosen one. */
export function Region({ id, size, children }: { id: RegionId; size?: number; children: ReactNode }): ReactNode {
  const { ref, minSize, collapsedSize } = REGIONS[id];
  const [initial] = useState(() => rememberedRegion(id, size));
  const hidden = useCollapsed(id) && collapsedSize === 0;
  return (
    <Panel
      id={id}
      panelRef={ref}
      collapsible
      collapsedSize={collapsedSize}
      minSize={minSize}
      defaultSize={initial.collapsed ? collapsedSize : initial.size}
      groupResizeBehavior="preserve-pixel-size"
    >
      <section
        className={`region region-${id}`}
        aria-label={t(`region.${id}`)}
        data-part={id === 'graphs' ? undefined : id}
        tabIndex={-1}
        inert={hidden}
      >
        <Boundary>{children}</Boundary>
      </section>
    </Panel>
  );
}
