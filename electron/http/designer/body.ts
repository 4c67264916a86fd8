import { z } from 'zod';
import { UserError } from '../../../shared/model/errors';
import { parseDocument, positionAt, textAt } from '../../../shared/model/json-text/document';
import type { ApiRequest, Route } from './route';

export const MAX_BODY_BYTES = 16 * 1024 * 1024;

/** This error is answered with 413. */
export class BodyTooLarge extends UserError {
  constructor() {
    super(`The body is over ${MAX_BODY_BYTES / 2 ** 20} MB.`);
  }
}

/** Hono's own limit builds a new `Request` when no length is given, which fails on the ones that its Node server makes. */
async function readText(request: Request): Promise<string> {
  if (Number(request.headers.get('content-length')) > MAX_BODY_BYTES) throw new BodyTooLarge();
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length;
    if (size > MAX_BODY_BYTES) throw new BodyTooLarge();
    chunks.push(part.value);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
  } catch {
    throw new UserError('The body is not UTF-8 text.');
  }
}

export async function readBody(
  { body: shape }: Route,
  request: Request,
): Promise<Pick<ApiRequest<unknown>, 'body' | 'sent'>> {
  const text = await readText(request);
  if (!shape) return { body: undefined, sent: () => undefined };
  const document = parseDocument(text.trim() || '{}');
  const [error] = document.errors;
  if (error) {
    const { line, column } = positionAt(document, error.offset);
    throw new UserError(`The body is not JSON, at ${line}:${column}: ${error.message}`);
  }
  const parsed = shape.safeParse(document.value);
  if (!parsed.success) throw new UserError(`The body is wrong: ${z.prettifyError(parsed.error)}`);
  return { body: parsed.data, sent: (path) => textAt(document, path) };
}
