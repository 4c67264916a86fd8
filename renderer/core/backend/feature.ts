import type { Feature } from '../feature';
import { invalidateOnEvents } from './queries';

export const feature: Feature = { start: invalidateOnEvents };
