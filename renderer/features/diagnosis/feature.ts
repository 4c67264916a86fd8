import type { Feature } from '../../core/feature';
import { UnheardBanner } from './diagnosis-banner';

export const feature: Feature = { banners: [UnheardBanner] };
