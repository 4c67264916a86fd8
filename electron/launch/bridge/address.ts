import { networkInterfaces } from 'node:os';
import { UserError } from '../../../shared/model/errors';

const LOOPBACK = '127.0.0.1';

export function parseAddress(address: string): { host: string; port: number } {
  const [, host, digits] = /^\[?([\w.:-]+?)\]?:(\d{1,5})$/.exec(address) ?? [];
  const port = Number(digits);
  if (!host || port < 1 || port > 65_535)
    throw new UserError(`The bridge's address must be HOST:PORT, such as ${LOOPBACK}:49484, and not "${address}".`);
  return { host, port };
}

/** Gives the addresses of this machine at which a call to `host` arrives. It is never all of them. */
export function hostsToListenOn(host: string, interfaces = networkInterfaces()): string[] {
  const own = Object.values(interfaces).flatMap((addresses) => addresses ?? []);
  if (own.some(({ address }) => address === host)) return [host];
  // Docker Desktop passes the call to loopback. On Linux, `host-gateway` is the address of docker0.
  const docker = host === 'host.docker.internal' ? (interfaces.docker0 ?? []) : [];
  return [LOOPBACK, ...docker.filter(({ family }) => family === 'IPv4').map(({ address }) => address)];
}
