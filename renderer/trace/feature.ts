import type { Feature } from '../shell/feature';
import { showError } from '../ui';
import { followTrace } from './store';
import './trace.css';

export const feature: Feature = {
  start() {
    followTrace().catch(showError);
  },
};
