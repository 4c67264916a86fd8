import { TriangleAlert } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { ProblemNotes } from './problem-parts';
import { ProblemsBadge, ProblemsPanel } from './problems-panel';
import { t } from './strings';
import './problems.css';

export const feature: Feature = {
  sections: [{ slot: 'inspector.problems', Content: ProblemNotes }],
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
