export interface Options {
  /** A TEN app with real addons. */
  app?: string;
}

/** A row is one line of the results. It has a verdict only if it has a target. */
export interface Row {
  what: string;
  ours: string;
  baseline?: string;
  ratio?: string;
  target?: string;
  met?: boolean;
}

export type Figure = (options: Options) => Promise<Row[]>;
export type Unit = 'ms' | 'MB';

export function amount(value: number, unit: Unit = 'ms'): string {
  return `${value.toLocaleString('en-US', { maximumSignificantDigits: 3 })} ${unit}`;
}

export function compared(what: string, ours: number, baseline: number, unit?: Unit): Row {
  return {
    what,
    ours: amount(ours, unit),
    baseline: amount(baseline, unit),
    ratio: `${(ours / baseline).toFixed(2)}×`,
  };
}

export function within(times: number, what: string, ours: number, baseline: number, unit?: Unit): Row {
  return { ...compared(what, ours, baseline, unit), target: `≤ ${times}×`, met: ours <= times * baseline };
}

export function faster(times: number, what: string, ours: number, baseline: number): Row {
  const ratio = `${(baseline / ours).toFixed(1)}× faster`;
  return { ...compared(what, ours, baseline), ratio, target: `≥ ${times}× faster`, met: baseline >= times * ours };
}

export function atMost(ms: number, what: string, ours: number): Row {
  return { what, ours: amount(ours), target: `≤ ${ms} ms`, met: ours <= ms };
}

export function none(what: string, found: string[]): Row {
  return { what, ours: found.join(', ') || 'none', target: 'none', met: found.length === 0 };
}
