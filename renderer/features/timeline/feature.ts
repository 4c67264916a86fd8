import { ChartGantt } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../core/feature';
import { SilentCount } from './silent-count';
import { t } from './strings';

const Content = lazy(async () => ({ default: (await import('./timeline-panel')).TimelinePanel }));

export const feature: Feature = {
  panels: [{ id: 'timeline', title: () => t('title'), icon: ChartGantt, order: 35, Badge: SilentCount, Content }],
};
