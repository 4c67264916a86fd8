import { availableParallelism } from 'node:os';
import runtime, { type Session, type Tensor } from 'onnxruntime-node';

const MOST_THREADS = 4;
const ERRORS_ONLY = 3;

export async function openSession(file: string): Promise<Session> {
  try {
    return await runtime.InferenceSession.create(file, {
      // The rest of the agent needs processors too, and idle threads would otherwise spin.
      intraOpNumThreads: Math.max(1, Math.min(MOST_THREADS, Math.floor(availableParallelism() / 2))),
      extra: { session: { intra_op: { allow_spinning: '0' } } },
      logSeverityLevel: ERRORS_ONLY,
    });
  } catch (error) {
    throw new Error(`${file} is not a model that ONNX Runtime can open: ${(error as Error).message}`);
  }
}

export function floats(values: ArrayLike<number>, dims: number[]): Tensor {
  return new runtime.Tensor('float32', Float32Array.from(values), dims);
}

export function integers(values: number[], dims: number[]): Tensor {
  return new runtime.Tensor('int64', BigInt64Array.from(values, BigInt), dims);
}

export function flag(value: boolean): Tensor {
  return new runtime.Tensor('bool', Uint8Array.of(Number(value)), [1]);
}

export function outputOf(outputs: Record<string, Tensor>, name: string): Tensor {
  const output = outputs[name];
  if (!output) throw new Error(`The model has no output named ${name}, so it is of another kind.`);
  return output;
}
