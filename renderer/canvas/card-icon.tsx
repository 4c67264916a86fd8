import { Layers, ListFilter } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Card } from '../../shared/drawing/scene';
import { RoleIcon } from '../ui';

export function CardIcon({ card, size = 14 }: { card: Pick<Card, 'type' | 'role'>; size?: number }): ReactNode {
  if (card.type === 'extension') return <RoleIcon role={card.role} size={size} />;
  return card.type === 'subgraph' ? <Layers size={size} /> : <ListFilter size={size} />;
}
