import type { Feature } from '../shell/feature';
import { startDocument } from './store';

export const feature: Feature = { start: startDocument };
