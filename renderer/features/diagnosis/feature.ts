import type { Feature } from '../../core/feature';
import { DiagnosisBanner, HiddenFaultBanners, UnheardBanner } from './diagnosis-banner';

export const feature: Feature = {
  sections: [{ slot: 'timeline.diagnosis', Content: DiagnosisBanner }],
  banners: [HiddenFaultBanners, UnheardBanner],
};
