import { Handle, type NodeProps, Position, useViewportStore } from '@xyflow/react';
import { ChevronDown, ChevronUp, Plus } from 'lucide-react';
import { type CSSProperties, memo, type ReactNode } from 'react';
import { type Card, HEADER_HEIGHT, portId } from '../../shared/drawing/scene';
import { useLive } from '../core/run/live';
import { classes } from '../ui';
import { toggleFold } from './actions/fold';
import { CardBadges } from './card-badges';
import { CardIcon } from './card-icon';
import type { CardNode } from './flow-elements';
import { usePaint } from './paint';
import { PortRow } from './port-row';
import { useCanvas } from './store';
import { t } from './strings';
import { ZOOM } from './viewport';
import { wireByName } from './wiring/by-name';
import { type Offer, useOffer } from './wiring/gesture';

const CardContent = memo(function CardContent({ card, selected }: { card: Card; selected: boolean }): ReactNode {
  const { id, name, inputs, outputs, folded } = card;
  const runningName = usePaint((paint) => paint.live.nodeNames.get(id));
  const live = useLive(({ nodes }) => (runningName === undefined ? undefined : nodes[runningName]));
  const relation = usePaint((paint) => paint.related.get(id));
  const severity = usePaint((paint) => paint.marks.get(id)?.severity);
  const change = useCanvas((state) => state.view?.changes?.get(id));
  const unfolded = useCanvas((state) => state.unfolded === id);
  const dropTarget = useCanvas((state) => state.dropTarget === id);
  const detailed = useViewportStore((state) => state.transform[2] >= ZOOM.detail);
  const offer = useOffer(card);
  const swapped = card.type === 'extension' && live && !live.standIn && live.addon !== card.subtitle;
  const subtitle = swapped ? live.addon : subtitleOf(card);
  return (
    // biome-ignore lint/a11y/useSemanticElements: a card is not a form's fieldset.
    <div
      role="group"
      aria-label={name}
      className={classes('card', selected && 'selected', card.missing && 'missing', dropTarget && 'drop-target')}
      style={{ '--role': `var(--role-${card.role})` } as CSSProperties}
      data-node={id}
      data-type={card.type}
      data-state={live?.state}
      data-relation={relation}
      data-severity={severity}
      data-change={change}
      data-offer={offer?.verdict}
    >
      <Handle type="source" position={Position.Left} className="card-anchor" isConnectable={false} />
      <Handle type="target" position={Position.Left} className="card-anchor" isConnectable={false} />
      <div className={classes('card-header', card.height > HEADER_HEIGHT && 'ruled')}>
        <span className="card-icon">
          <CardIcon card={card} size={15} />
        </span>
        <span className="card-name truncate" title={name}>
          {name}
        </span>
        <span className={classes('card-subtitle truncate', swapped && 'swapped')} title={subtitle}>
          {subtitle}
        </span>
      </div>
      {detailed && (
        <>
          {Array.from({ length: Math.max(inputs.length, outputs.length) }, (_, row) => [inputs[row], outputs[row]]).map(
            (ports) => (
              <div key={ports.map((port) => port && portId(port)).join()} className="card-row">
                {ports.map((port) => port && <PortRow key={port.direction} node={id} port={port} offer={offer} />)}
              </div>
            ),
          )}
          {folded.length > 0 && (
            <button
              type="button"
              className="card-fold nodrag"
              tabIndex={-1}
              aria-expanded={unfolded}
              onClick={() => toggleFold(id)}
            >
              {t('morePorts', { count: folded.length })}
              {unfolded ? <ChevronUp size={11} /> : <ChevronDown size={11} />}
            </button>
          )}
          <Drawer card={card} open={unfolded} offer={offer} />
        </>
      )}
      <CardBadges card={card} live={live} swapped={swapped} change={change} dropTarget={dropTarget} />
    </div>
  );
});

/** React Flow passes the position too, which would draw the card again at each step of a drag. */
export function CardView({ data, selected }: NodeProps<CardNode>): ReactNode {
  return <CardContent card={data.card} selected={selected} />;
}

function subtitleOf({ type, subtitle }: Card): string {
  if (type !== 'selector') return subtitle;
  return subtitle ? `= ${subtitle}` : t('noMatches');
}

/**
 * The drawer hangs below the card, so that unfolding moves nothing. A dragged wire brings out the port that it fits.
 */
function Drawer({ card, open, offer }: { card: Card; open: boolean; offer?: Offer }): ReactNode {
  const ports = open ? card.folded : card.folded.filter((port) => portId(port) === offer?.port);
  if (ports.length === 0) return null;
  return (
    <div className={classes('card-drawer', open && !offer && 'open')}>
      {ports.map((port) => (
        <PortRow key={portId(port)} node={card.id} port={port} offer={offer} />
      ))}
      {open && useCanvas.getState().view?.editable && (
        <button type="button" className="card-fold nodrag" tabIndex={-1} onClick={() => void wireByName(card.id)}>
          <Plus size={11} />
          {t('byName')}
        </button>
      )}
    </div>
  );
}
