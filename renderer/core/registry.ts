import type { Feature } from './feature';
import type { Services } from './services';

let features: Feature[] = [];

/** Only `app` may import the features, so it hands them over here at the start. */
export function registerFeatures(found: Feature[]): void {
  features = found;
}

type Lists = Required<Omit<Feature, 'start' | 'services'>>;

/** Collects what all features offer of one sort. */
export function contributions<Sort extends keyof Lists>(sort: Sort): Lists[Sort] {
  return features.flatMap<unknown>((feature) => feature[sort] ?? []) as Lists[Sort];
}

/** Calls a service of whichever feature provides it. */
export function invoke<Id extends keyof Services>(id: Id, ...args: Parameters<Services[Id]>): ReturnType<Services[Id]> {
  const service = features.find(({ services }) => services?.[id])?.services?.[id];
  if (!service) throw new Error(`No feature provides "${id}".`);
  return Reflect.apply(service, undefined, args);
}

export function byOrder(a: { order?: number }, b: { order?: number }): number {
  return (a.order ?? 0) - (b.order ?? 0);
}
