import { Check, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { breaks, type WireVerdict } from '../../../shared/edit/replacement-wires';
import { Badge, KindMark, translate } from '../../ui';
import { t } from './strings';

function Wire({ wire, addon }: { wire: WireVerdict; addon: string }): ReactNode {
  const { edge, undeclared, misfits } = wire;
  const broken = breaks(wire);
  const Mark = broken ? X : Check;
  return (
    <li className={broken ? 'breaks' : 'fits'}>
      <div className="row">
        <Mark size={13} role="img" aria-label={t(broken ? 'breaks' : 'fits')} />
        <KindMark kind={edge.kind} size={8} />
        <span className="mono">{edge.name}</span>
        <span className="muted truncate">{`${edge.from} → ${edge.to}`}</span>
      </div>
      {undeclared && <p>{t('undeclared', { addon, name: edge.name })}</p>}
      {misfits.map(({ field, reason }) => (
        <p key={field + reason}>
          <code>{field}</code> {translate(reason)}
        </p>
      ))}
    </li>
  );
}

export function WiresView({ wires, addon }: { wires: WireVerdict[]; addon: string }): ReactNode {
  const broken = wires.filter(breaks).length;
  return (
    <section className="stack" aria-label={t('connections')}>
      <div className="row">
        <h3 className="section-title">{t('connections')}</h3>
        {broken > 0 && <Badge tone="danger">{t('broken', { count: broken })}</Badge>}
        {broken === 0 && wires.length > 0 && <Badge tone="success">{t('allFit', { count: wires.length })}</Badge>}
        {broken > 0 && <span className="muted">{t('brokenHint')}</span>}
        {wires.length === 0 && <span className="muted">{t('noConnections')}</span>}
      </div>
      <ul className="replace-wires">
        {wires.map((wire) => (
          <Wire key={wire.edge.id} wire={wire} addon={addon} />
        ))}
      </ul>
    </section>
  );
}
