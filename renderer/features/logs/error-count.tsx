import type { ReactNode } from 'react';
import { useOverview } from '../../core/trace/shown';
import { Badge } from '../../ui';
import { t } from './strings';

export function ErrorCount(): ReactNode {
  const count = useOverview((overview) => overview?.errorLogs ?? 0);
  return (
    count > 0 && (
      <Badge tone="danger" title={t('errors', { count })}>
        {count}
      </Badge>
    )
  );
}
