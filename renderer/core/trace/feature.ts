import { showError } from '../../ui';
import type { Feature } from '../feature';
import { followTrace } from './store';
import './trace.css';

export const feature: Feature = {
  start() {
    followTrace().catch(showError);
  },
};
