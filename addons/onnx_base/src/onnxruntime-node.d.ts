// The package is fetched on first use, so its own types are not at hand. These are the parts that the addons call.
declare module 'onnxruntime-node' {
  export interface Tensor {
    data: Float32Array;
    dims: readonly number[];
  }

  export interface Session {
    inputNames: readonly string[];
    run(feeds: Record<string, Tensor>): Promise<Record<string, Tensor>>;
  }

  const runtime: {
    Tensor: new (type: string, data: Float32Array | BigInt64Array | Uint8Array, dims: number[]) => Tensor;
    InferenceSession: { create(file: string, options: object): Promise<Session> };
  };
  export default runtime;
}
