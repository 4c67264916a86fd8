import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { parse as parseCookies } from 'hono/utils/cookie';

export const TOKEN_COOKIE = 'patchbay-token';

export interface Access {
  /** The address that the server listens on. */
  host: string;
  token: string;
}

export interface Refusal {
  status: 400 | 401 | 403;
  message: string;
}

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** A name that someone else's DNS could point at this machine is foreign. The port may differ, as behind a tunnel. */
function isOwnHost(header: string, access: Access): boolean {
  const url = parseUrl(`http://${header}`);
  if (!url || /[@/\\?#]/.test(header)) return false;
  const name = url.hostname.replace(/^\[(.*)\]$/, '$1');
  if (isLoopback(name)) return true;
  if (isLoopback(access.host)) return false;
  return isIP(name) !== 0 || name === access.host.toLowerCase() || name === hostname().toLowerCase();
}

function hasToken(request: IncomingMessage, url: URL, access: Access): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const offered = [
    url.searchParams.get('token'),
    /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1],
    parseCookies(request.headers.cookie ?? '')[TOKEN_COOKIE],
  ];
  return offered.some((token) => token && timingSafeEqual(digest(token), digest(access.token)));
}

/**
 * Says why a request may not come in, if it may not. The renderer's `socket` can run code, so it always needs the
 * token.
 */
export function whyRequestRefused(
  request: IncomingMessage,
  access: Access,
  channel: 'http' | 'socket',
): Refusal | undefined {
  const { host = '', origin } = request.headers;
  if (!isOwnHost(host, access)) return { status: 403, message: 'The Host header does not name this machine.' };
  const url = parseUrl(request.url ?? '/', `http://${host}`);
  if (!url) return { status: 400, message: 'The request has no valid path.' };

  // A page sends no Origin with an image or script request, but the browser still says where it came from.
  const site = request.headers['sec-fetch-site'];
  const followsLink = request.headers['sec-fetch-mode'] === 'navigate' && url.pathname === '/';
  const foreignSite = (site === 'cross-site' || site === 'same-site') && !followsLink;
  if (foreignSite || (origin !== undefined && parseUrl(origin)?.host !== host.toLowerCase())) {
    return { status: 403, message: 'Requests from other web pages are refused.' };
  }

  if ((channel === 'socket' || !isLoopback(access.host)) && !hasToken(request, url, access)) {
    return { status: 401, message: 'This needs the token from the URL that `patchbay serve` printed.' };
  }
  return undefined;
}
