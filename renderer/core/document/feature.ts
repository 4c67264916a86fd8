import type { Feature } from '../feature';
import { startDocument } from './store';

export const feature: Feature = { start: startDocument };
