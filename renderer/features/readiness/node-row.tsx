import type { ReactNode } from 'react';
import type { NodeReadiness } from '../../../shared/contract/readiness';
import { preventsRun } from '../../../shared/contract/readiness';
import { Badge, Checkbox, RoleIcon } from '../../ui';
import { LackList } from './lack-list';
import { t } from './strings';

interface NodeRowProps {
  readiness: NodeReadiness;
  chosen: boolean;
  onChoose(standIn: boolean): void;
  recheck(): Promise<void>;
}

function State({ lacks, replaced }: Pick<NodeReadiness, 'lacks'> & { replaced: boolean }): ReactNode {
  if (replaced) return <Badge tone="info">{t('standIn')}</Badge>;
  if (lacks.length === 0) return <Badge tone="success">{t('ready')}</Badge>;
  return <Badge tone="warning">{t(lacks.some(preventsRun) ? 'notReady' : 'mayFail')}</Badge>;
}

export function NodeRow({ readiness, chosen, onChoose, recheck }: NodeRowProps): ReactNode {
  const { node, addon, role, lacks, standIn, alwaysStandIn, standInHelps, keyless, callsOut } = readiness;
  const replaced = alwaysStandIn || chosen;
  return (
    <li className="readiness-node" aria-label={node}>
      <div className="readiness-node-head">
        <RoleIcon role={role} />
        <strong className="truncate">{node}</strong>
        <span className="readiness-addon muted truncate">{addon}</span>
        {!alwaysStandIn && standInHelps && (
          <Checkbox
            label={t('useStandIn')}
            aria-label={t('useStandInFor', { node })}
            checked={chosen}
            onChange={(event) => onChoose(event.target.checked)}
          />
        )}
        <span className="readiness-state">
          <State lacks={lacks} replaced={replaced} />
        </span>
      </div>
      {replaced && <p className="readiness-note muted">{t(`standIn-${standIn}`)}</p>}
      {!replaced && lacks.length > 0 && <LackList lacks={lacks} onSaved={recheck} />}
      {!replaced && lacks.length === 0 && keyless === 'stand-in' && (
        <p className="readiness-note muted">{t('noKey')}</p>
      )}
      {keyless === 'dummies' && <p className="readiness-note muted">{t('dummies')}</p>}
      {callsOut && <p className="readiness-note muted">{t('callsOut', { services: callsOut.join(', ') })}</p>}
    </li>
  );
}
