import type { Feature } from './feature';

let features: Feature[] = [];

/** Called once by main.tsx. Features import the shell's modules, so those cannot import the features. */
export function registerFeatures(found: Feature[]): void {
  features = found;
}

type Lists = Required<Omit<Feature, 'start'>>;

/** What all features together offer of one sort. */
export function contributions<Sort extends keyof Lists>(sort: Sort): Lists[Sort] {
  return features.flatMap<unknown>((feature) => feature[sort] ?? []) as Lists[Sort];
}

export function byOrder(a: { order?: number }, b: { order?: number }): number {
  return (a.order ?? 0) - (b.order ?? 0);
}
