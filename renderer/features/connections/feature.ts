import { Cable } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { ConnectionsPanel } from './connections-panel';
import { t } from './strings';
import './connections.css';

export const feature: Feature = {
  panels: [{ id: 'connections', title: () => t('title'), icon: Cable, order: 22, Content: ConnectionsPanel }],
};
