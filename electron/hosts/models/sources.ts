import { createReadStream, statSync } from 'node:fs';
import path from 'node:path';
import { errorMessage, UserError } from '../../../shared/model/errors';
import type { Model, ModelFile } from './model-list';

const HUB = 'https://huggingface.co';

export interface OpenFile {
  /** Its address or its path, for messages. */
  origin: string;
  chunks: AsyncIterable<Uint8Array>;
  checksum?: string;
}

/** Opens one file of a model. */
export type Source = (model: Model, file: ModelFile, signal?: AbortSignal) => Promise<OpenFile>;

async function request(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch((error: Error) => {
    throw new UserError(`${url} cannot be reached: ${errorMessage(error.cause ?? error)}`);
  });
  if (response.status >= 400) throw new UserError(`${url} answered with status ${response.status}.`);
  return response;
}

/** The hub names a large file's checksum in the redirect to its storage, and a small file's as its tag. */
async function checksumOnHub(url: string, signal?: AbortSignal): Promise<string> {
  const { headers } = await request(url, {
    method: 'HEAD',
    redirect: 'manual',
    headers: { 'accept-encoding': 'identity' },
    signal,
  });
  const checksum = /\b([\da-f]{64}|[\da-f]{40})\b/.exec(headers.get('x-linked-etag') ?? headers.get('etag') ?? '')?.[1];
  if (!checksum) throw new UserError(`${url} comes with no checksum, so a broken download could not be told.`);
  return checksum;
}

/** `HF_ENDPOINT` names a mirror, as it does for Hugging Face's own clients. */
export const fromHub: Source = async ({ repository, revision }, file, signal) => {
  const hub = (process.env.HF_ENDPOINT || HUB).replace(/\/+$/, '');
  const origin = `${hub}/${repository}/resolve/${revision}/${file.path}`;
  const checksum = file.checksum ?? (await checksumOnHub(origin, signal));
  const { body } = await request(origin, { signal });
  return { origin, checksum, chunks: body as unknown as AsyncIterable<Uint8Array> };
};

function findIn(folder: string, file: ModelFile): string | undefined {
  const places = [file.path, path.basename(file.path)].map((each) => path.resolve(folder, each));
  return places.find((each) => {
    try {
      return statSync(each).isFile();
    } catch {
      return false;
    }
  });
}

/** The folder holds the model's files side by side, or is a copy of its repository. */
export function fromFolder(folder: string, model: Model): Source {
  const missing = model.files.filter((file) => !findIn(folder, file)).map((file) => path.basename(file.path));
  if (missing.length > 0) {
    throw new UserError(
      `${folder} lacks ${missing.join(', ')}. Copy ${model.name}'s files there from ${HUB}/${model.repository}.`,
    );
  }
  return async (_model, file) => {
    const origin = findIn(folder, file) ?? folder;
    return { origin, checksum: file.checksum, chunks: createReadStream(origin) };
  };
}
