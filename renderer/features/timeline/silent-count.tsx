import type { ReactNode } from 'react';
import { useOverview } from '../../core/trace/shown';
import { Badge } from '../../ui';
import { t } from './strings';

export function SilentCount(): ReactNode {
  const count = useOverview((overview) => overview?.turns.filter(({ diagnosis }) => diagnosis).length ?? 0);
  return (
    count > 0 && (
      <Badge tone="warning" title={t('silent', { count })}>
        {count}
      </Badge>
    )
  );
}
