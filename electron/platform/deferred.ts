export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** Makes a promise that is settled from outside. Nobody needs to be waiting when it is rejected. */
export function deferred<T = void>(): Deferred<T> {
  const handle = {} as Deferred<T>;
  handle.promise = new Promise<T>((resolve, reject) => Object.assign(handle, { resolve, reject }));
  handle.promise.catch(() => undefined);
  return handle;
}
