import { percentile } from '../../shared/trials/measure';

export function percentileOrThrow(values: number[], percent: number): number {
  const value = percentile(values, percent);
  if (value === undefined) throw new Error('Nothing was measured.');
  return value;
}

export function median(values: number[]): number {
  return percentileOrThrow(values, 50);
}

/** Returns the median of one field of the samples. */
export function medianOf<Key extends string>(samples: Record<NoInfer<Key>, number>[], key: Key): number {
  return median(samples.map((sample) => sample[key]));
}

export async function repeat<Sample>(runs: number, measure: (run: number) => Promise<Sample>): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (let run = 0; run < runs; run++) samples.push(await measure(run));
  return samples;
}

/** The sides take turns, so that a busy moment of the machine does not fall on one of them alone. */
export async function inTurns<Side extends string, Sample>(
  runs: number,
  sides: Record<Side, () => Promise<Sample>>,
): Promise<Record<Side, Sample[]>> {
  const names = Object.keys(sides) as Side[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as Sample[]])) as Record<Side, Sample[]>;
  for (let run = 0; run < runs; run++) {
    for (const name of names) samples[name].push(await sides[name]());
  }
  return samples;
}
