import { Expand, Info, LayoutGrid, Map as MapIcon, Maximize, Plus, Workflow, ZoomIn, ZoomOut } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type ReactNode, useEffect, useState } from 'react';
import { MESSAGE_KINDS } from '../../shared/model/api';
import { runCommand } from '../core/commands';
import { Button, EmptyState, IconButton, KindMark, kindLabel, Progress } from '../ui';
import { useMinimap } from './minimap';
import { cancelLayout, useCanvas } from './store';
import { t } from './strings';

export function CanvasControls({ editable }: { editable: boolean }): ReactNode {
  const run = (id: string) => () => void runCommand(`canvas.${id}`);
  return (
    <div className="canvas-controls" role="toolbar" aria-label={t('canvasTools')}>
      {editable && (
        <>
          <IconButton size="small" icon={Plus} label={t('addNode')} keys="Tab" onClick={run('add')} />
          <IconButton size="small" icon={LayoutGrid} label={t('tidy')} keys="T" onClick={run('tidy')} />
          <span className="canvas-controls-rule" />
        </>
      )}
      <IconButton size="small" icon={ZoomOut} label={t('zoomOut')} keys="-" onClick={run('zoom-out')} />
      <IconButton size="small" icon={ZoomIn} label={t('zoomIn')} keys="=" onClick={run('zoom-in')} />
      <IconButton size="small" icon={Maximize} label={t('fit')} keys="F" onClick={run('fit')} />
      {editable && <IconButton size="small" icon={Expand} label={t('maximise')} keys="Z" onClick={run('maximise')} />}
      <IconButton
        size="small"
        icon={MapIcon}
        label={t('minimap')}
        keys="M"
        aria-pressed={useMinimap()}
        onClick={run('minimap')}
      />
      <Legend />
    </div>
  );
}

function Legend(): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <IconButton size="small" icon={Info} label={t('legend')} />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="menu legend" aria-label={t('legend')} side="top" align="start" sideOffset={8}>
          {MESSAGE_KINDS.map((kind) => (
            <p key={kind}>
              <KindMark kind={kind} />
              {kindLabel(kind)}
            </p>
          ))}
          {(['declared', 'inferred', 'observed'] as const).map((origin) => (
            <p key={origin}>
              <span className={`legend-line ${origin}`} />
              {t(`origin.${origin}`)}
            </p>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

export function EmptyGraph(): ReactNode {
  return (
    <div className="canvas-empty">
      <EmptyState icon={Workflow} title={t('emptyGraph')} hint={t('emptyGraphHint')}>
        <Button icon={Plus} onClick={() => void runCommand('canvas.add')}>
          {t('addFirst')}
        </Button>
      </EmptyState>
    </div>
  );
}

/** ELK does not say how far it is, so this shows how long it has been at it. */
export function LayoutProgress(): ReactNode {
  const count = useCanvas((state) => state.scene.cards.size);
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="layout-progress">
      <div className="stack">
        <span>
          {t('layingOut', { count })} {seconds > 0 && <span className="muted">{t('seconds', { seconds })}</span>}
        </span>
        <Progress label={t('layingOut', { count })} />
      </div>
      <Button size="small" onClick={cancelLayout}>
        {t('cancel')}
      </Button>
    </div>
  );
}
