import type { Feature } from '../shell/feature';
import { UnheardBanner } from './diagnosis-banner';

export const feature: Feature = { banners: [UnheardBanner] };
