import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { rendererFolder } from '../platform/paths';

// Monaco and React Flow set inline styles. Nothing else is inline, and nothing comes from another origin.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob:",
  "worker-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** The page, or one of its bundled assets. No other path is served, in a browser or on the desktop. */
export async function pageResponse(pathname: string): Promise<Response> {
  const asset = /^\/(assets\/[\w-][\w.-]*)$/.exec(pathname)?.[1];
  const file = pathname === '/' ? 'index.html' : asset;
  const content = file && (await readFile(path.join(rendererFolder, file)).catch(() => undefined));
  if (!file || !content) return new Response('Not found', { status: 404 });
  return new Response(content, {
    headers: {
      'content-type': getMimeType(file) ?? 'application/octet-stream',
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      // An asset's name holds its hash.
      'cache-control': asset ? 'private, max-age=31536000, immutable' : 'no-store',
    },
  });
}
