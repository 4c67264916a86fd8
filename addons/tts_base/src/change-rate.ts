const LOBES = 6;

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** Lanczos resampling. When the rate falls, the kernel widens so that it also removes what would alias. */
export function changeRate(samples: Int16Array, from: number, to: number): Int16Array {
  if (from === to) return samples;
  const step = from / to;
  const width = Math.max(1, step);
  const kernels = new Map<number, number[]>();
  const reach = Math.ceil(LOBES * width);
  return Int16Array.from({ length: Math.round(samples.length / step) }, (_, index) => {
    const phase = (index * from) % to;
    let kernel = kernels.get(phase);
    if (!kernel) {
      kernel = Array.from({ length: 2 * reach + 1 }, (_, tap) => {
        const x = (tap - reach - phase / to) / width;
        return Math.abs(x) < LOBES ? (sinc(x) * sinc(x / LOBES)) / width : 0;
      });
      kernels.set(phase, kernel);
    }
    const first = Math.floor((index * from) / to) - reach;
    const sum = kernel.reduce((total, weight, tap) => total + weight * (samples[first + tap] ?? 0), 0);
    return Math.max(-32768, Math.min(32767, Math.round(sum)));
  });
}
