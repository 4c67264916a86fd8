import { errorMessage, UserError } from '../../shared/model/errors';
import { MAX_FILE_BYTES } from '../../shared/model/limits';
import type { SourceFile } from '../../shared/model/snapshot';
import { stored } from '../platform/stored';
import { decodeText } from './encoding';
import { TOO_LARGE } from './source-file';

const TIMEOUT_MS = 10_000;

/** The URLs that the user agreed to fetch, by app folder. */
const consents = stored<Record<string, string[]>>('allowed-imports.json', 1, {});

export function allowedImports(root: string): string[] {
  return consents.read()[root] ?? [];
}

export function allowImport(root: string, url: string): void {
  consents.update((all) => ({ ...all, [root]: [...new Set([...(all[root] ?? []), url])] }));
}

async function download(url: string): Promise<Buffer> {
  // The user agreed to this address, not to wherever it may send us.
  const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
  const location = response.headers.get('location');
  if (!response.ok) {
    await response.body?.cancel();
    throw new UserError(
      location ? `It has moved to ${location}. Import that address.` : `The server answered ${response.status}.`,
    );
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw new UserError(TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function fetchImport(url: string): Promise<SourceFile> {
  try {
    return { status: 'read', ...decodeText(await download(url)) };
  } catch (error) {
    const cause = errorMessage((error as Error).cause ?? error);
    return { status: 'unreadable', reason: error instanceof UserError ? cause : `It could not be fetched: ${cause}.` };
  }
}
