import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { causeOf } from '../workspace/disk';
import { EXIT_WRONG_CALL } from './command';

const spellOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Keeps a name from a file on one line, and from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, spellOut);
}

/** Does the same for a text of several lines. */
export function printableLines(text: string): string {
  return text.replace(/(?!\r\n|[\n\t])\p{Cc}/gu, spellOut);
}

/** Prints a patch or a drawing. A file or a pipe gets it exactly, since another program will read it. */
export function printDocument(text: string): void {
  process.stdout.write(process.stdout.isTTY ? printableLines(text) : text);
}

function escaping(stream: NodeJS.WriteStream): Writable {
  return new Writable({
    decodeStrings: false,
    write(text: string, _encoding, done) {
      stream.write(printableLines(text));
      done();
    },
  });
}

/** Any message may quote a file or an extension, so control characters are spelt out in all that `console` prints. */
export function guardTerminal(): void {
  globalThis.console = new Console(escaping(process.stdout), escaping(process.stderr));
  process.stderr.on('error', () => undefined);
  let reported = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early.
    if (error.code === 'EPIPE' || reported) return;
    reported = true;
    console.error(`patchbay: Cannot write the output: ${causeOf(error)}.`);
    process.once('exit', () => {
      process.exitCode = EXIT_WRONG_CALL;
    });
  });
}
