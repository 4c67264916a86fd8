import { TriangleAlert } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { ProblemsBadge, ProblemsPanel } from './problems-panel';
import { t } from './strings';
import './problems.css';

export const feature: Feature = {
  panels: [
    {
      id: 'problems',
      title: () => t('title'),
      icon: TriangleAlert,
      order: 20,
      Badge: ProblemsBadge,
      Content: ProblemsPanel,
    },
  ],
};
