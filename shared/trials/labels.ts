import { forEachLeaf } from '../model/json';
import { maskSecrets } from '../model/secrets';
import type { Candidate } from './model';

/** Gives each setting as `key: value`, with secrets masked. */
export function describeSettings(candidate: Pick<Candidate, 'property'>): string[] {
  const settings: string[] = [];
  forEachLeaf(maskSecrets(candidate.property), (value, path) => {
    if (path.length > 0) settings.push(`${path.filter((step) => step !== 'params').join('.')}: ${value}`);
  });
  return settings;
}

/** A label is the addon's name. Where an addon is tried more than once, what sets each candidate apart follows it. */
export function labelCandidates(candidates: Candidate[]): string[] {
  const labels = candidates.map((candidate) => {
    const twins = candidates.filter(({ addon }) => addon === candidate.addon).map(describeSettings);
    const own = describeSettings(candidate).filter((setting) => !twins.every((twin) => twin.includes(setting)));
    return own.length > 0 ? `${candidate.addon} (${own.slice(0, 2).join(', ')})` : candidate.addon;
  });
  return labels.map((label, index) => {
    const earlier = labels.slice(0, index).filter((other) => other === label).length;
    return earlier > 0 ? `${label} #${earlier + 1}` : label;
  });
}
