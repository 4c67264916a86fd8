import { ArrowLeftRight, CircleAlert, Library, LoaderCircle, TriangleAlert, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Card } from '../../shared/drawing/scene';
import type { Change } from '../../shared/graph/diff';
import type { DropReason } from '../../shared/model/run-events';
import type { LiveNode } from '../core/run/live';
import { Badge, type Tone, translate } from '../ui';
import { usePaint } from './paint';
import { t } from './strings';

export const CHANGE_TONES: Record<Change, Tone> = { added: 'success', removed: 'danger', changed: 'warning' };
const STATE_TONES: Record<LiveNode['state'], Tone> = {
  starting: 'info',
  running: 'success',
  failed: 'danger',
  stopped: 'neutral',
};

interface CardBadgesProps {
  card: Card;
  live?: LiveNode;
  swapped?: boolean;
  change?: Change;
  dropTarget: boolean;
}

/** Badges sit on the card's border and below it, so that a run changes no card's size. */
export function CardBadges({ card, live, swapped, change, dropTarget }: CardBadgesProps): ReactNode {
  const mark = usePaint(useShallow((paint) => paint.marks.get(card.id)));
  return (
    <>
      <div className="card-badges">
        {dropTarget && <Badge tone="accent">{t('dropToReplace')}</Badge>}
        {change && <Badge tone={CHANGE_TONES[change]}>{t(`change.${change}`)}</Badge>}
        {card.missing && !live && (
          <Badge title={t(card.type === 'subgraph' ? 'importFailedHint' : 'missingHint', { name: card.subtitle })}>
            <Unplug size={11} />
            {t(card.type === 'subgraph' ? 'importFailed' : 'missing')}
          </Badge>
        )}
        {card.borrowed && !live && (
          <Badge title={t('borrowedHint', { name: card.subtitle })}>
            <Library size={11} />
            {t('borrowed')}
          </Badge>
        )}
        {mark && (
          <Badge
            tone={mark.severity === 'error' ? 'danger' : 'warning'}
            role="img"
            aria-label={t('problems', { count: mark.count })}
            title={translate(mark.text)}
          >
            {mark.severity === 'error' ? <CircleAlert size={11} /> : <TriangleAlert size={11} />}
            {mark.count}
          </Badge>
        )}
        {swapped && (
          <Badge tone="accent" title={t('swappedHint', { addon: card.subtitle })}>
            <ArrowLeftRight size={11} />
            {t('swapped')}
          </Badge>
        )}
        {live && <StateBadge live={live} />}
      </div>
      {live && <Notes live={live} />}
    </>
  );
}

function StateBadge({ live: { state, standIn } }: { live: LiveNode }): ReactNode {
  const standing = standIn && state === 'running';
  return (
    <Badge tone={standing ? 'info' : STATE_TONES[state]}>
      {state === 'starting' ? <LoaderCircle size={10} className="spinner" /> : <span className="state-dot" />}
      {standing ? t('standIn', { kind: t(`standIn.${standIn}`) }) : t(`state.${state}`)}
    </Badge>
  );
}

function Notes({ live }: { live: LiveNode }): ReactNode {
  const drops = (Object.entries(live.dropped) as [DropReason, number][]).filter(([, count]) => count > 0);
  if (!live.error && drops.length === 0) return null;
  return (
    <div className="card-notes">
      {live.error && (
        <p className="card-error" title={translate(live.error)}>
          {translate(live.error)}
        </p>
      )}
      {drops.map(([reason, count]) =>
        // Every healthy TEN agent sends messages that nobody listens to, so these must not look like a fault.
        reason === 'no-route' ? (
          <span
            key={reason}
            className="card-unrouted"
            title={t('unroutedHint', { last: translate(live.droppedDetail?.[reason] ?? '') })}
          >
            {t('unrouted', { count })}
          </span>
        ) : (
          <Badge key={reason} tone="warning" title={translate(live.droppedDetail?.[reason] ?? '')}>
            {t('dropped', { count, reason: t(`drop.${reason}`) })}
          </Badge>
        ),
      )}
    </div>
  );
}
