// Just enough of WASI for a program that writes one file, kept in memory. Node 18 has `node:wasi` only behind a flag.

const FOLDER = '/out';
export const OUTPUT_FILE = `${FOLDER}/speech.wav`;

const FOLDER_FD = 3;
const FILE_FD = 4;
const OK = 0;
const BAD_DESCRIPTOR = 8;
const NOT_SEEKABLE = 70;
const FILE_TYPE = { directory: 3, regular: 4 };
const FDSTAT_BYTES = 24;

/** Runs the program's `main` and gives what it wrote to `OUTPUT_FILE`. */
export async function runForOutput(program: WebAssembly.Module, args: string[]): Promise<Buffer> {
  const argv = args.map((arg) => Buffer.from(`${arg}\0`));
  const written: Buffer[] = [];
  const printed: Buffer[] = [];
  // Memory moves when it grows, so each call takes a fresh view.
  const memory = (): Buffer => Buffer.from((instance.exports.memory as WebAssembly.Memory).buffer);
  const answer = (address: number, value: number): number => {
    memory().writeUInt32LE(value, address);
    return OK;
  };

  const calls = {
    args_sizes_get(countAt: number, sizeAt: number): number {
      answer(countAt, argv.length);
      return answer(sizeAt, Buffer.concat(argv).length);
    },
    args_get(pointersAt: number, textAt: number): number {
      let at = textAt;
      for (const [index, arg] of argv.entries()) {
        answer(pointersAt + 4 * index, at);
        at += arg.copy(memory(), at);
      }
      return OK;
    },
    clock_time_get(_clock: number, _precision: bigint, timeAt: number): number {
      memory().writeBigUInt64LE(process.hrtime.bigint(), timeAt);
      return OK;
    },
    fd_prestat_get(fd: number, at: number): number {
      if (fd !== FOLDER_FD) return BAD_DESCRIPTOR;
      answer(at, 0);
      return answer(at + 4, FOLDER.length);
    },
    fd_prestat_dir_name(_fd: number, at: number): number {
      memory().write(FOLDER, at);
      return OK;
    },
    fd_fdstat_get(fd: number, at: number): number {
      memory().fill(0xff, at, at + FDSTAT_BYTES);
      return answer(at, fd === FOLDER_FD ? FILE_TYPE.directory : FILE_TYPE.regular);
    },
    path_open: (...open: unknown[]): number => answer(open.at(-1) as number, FILE_FD),
    fd_write(fd: number, vectorsAt: number, count: number, totalAt: number): number {
      const bytes = memory();
      let total = 0;
      for (let at = vectorsAt; at < vectorsAt + 8 * count; at += 8) {
        const start = bytes.readUInt32LE(at);
        const length = bytes.readUInt32LE(at + 4);
        (fd === FILE_FD ? written : printed).push(Buffer.from(bytes.subarray(start, start + length)));
        total += length;
      }
      return answer(totalAt, total);
    },
    fd_read: (): number => BAD_DESCRIPTOR,
    fd_seek: (): number => NOT_SEEKABLE,
    fd_fdstat_set_flags: (): number => OK,
    fd_close: (): number => OK,
    proc_exit(status: number): never {
      throw new Error(`${args[0]} exited with status ${status}: ${Buffer.concat(printed)}`);
    },
  };

  const instance: WebAssembly.Instance = await WebAssembly.instantiate(program, { wasi_snapshot_preview1: calls });
  (instance.exports._start as () => void)();
  return Buffer.concat(written);
}
