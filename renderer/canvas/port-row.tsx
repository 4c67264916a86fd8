import { SquareArrowOutUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { type DrawnPort, portId } from '../../shared/drawing/scene';
import { classes, KindMark, kindLabel } from '../ui';
import { t } from './strings';
import { type Offer, startWiring } from './wiring/gesture';

export function PortRow({ node, port, offer }: { node: string; port: DrawnPort; offer?: Offer }): ReactNode {
  const id = portId(port);
  const title = t(`port.${port.direction}`, { name: port.name, kind: kindLabel(port.kind) });
  return (
    <div
      className={classes('port nodrag nopan', port.direction, !port.connected && 'unconnected')}
      data-port={id}
      data-offer={offer?.port === id ? offer.verdict : undefined}
      title={port.exposed ? `${title}\n${t('exposed')}` : title}
      onPointerDown={(event) => startWiring(event, { node, port })}
    >
      <span className="port-mark">
        <KindMark kind={port.kind} />
      </span>
      <span className="truncate">{port.name}</span>
      {port.exposed && <SquareArrowOutUpRight size={10} role="img" aria-label={t('exposed')} />}
    </div>
  );
}
