import ELK, { type ELK as Engine } from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { fromElkGraph, type Layout, toElkGraph } from '../../shared/drawing/elk-graph';
import type { Scene } from '../../shared/drawing/scene';

let idle: { engine: Engine; worker: Worker } | undefined;

function startEngine(): { engine: Engine; worker: Worker } {
  const worker = new Worker(workerUrl);
  return { worker, engine: new ELK({ workerFactory: () => worker }) };
}

/** Lays a scene out in a worker. Aborting ends the worker, since ELK cannot be interrupted. */
export function runElk(scene: Scene, signal: AbortSignal): Promise<Layout> {
  const running = idle ?? startEngine();
  idle = undefined;
  return new Promise<Layout>((resolve, reject) => {
    const stop = (reason: unknown): void => {
      running.worker.terminate();
      reject(reason);
    };
    signal.onabort = () => stop(signal.reason);
    running.worker.onerror = (event) => stop(new Error(event.message ?? 'The layout worker did not load.'));
    running.engine.layout(toElkGraph(scene)).then((graph) => {
      signal.onabort = null;
      idle = running;
      resolve(fromElkGraph(graph));
    }, stop);
  });
}
