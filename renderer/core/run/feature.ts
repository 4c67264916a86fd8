import { showError } from '../../ui';
import type { Feature } from '../feature';
import { followRun, followTrace } from './store';

export const feature: Feature = {
  start() {
    followRun().catch(showError);
    followTrace().catch(showError);
  },
};
