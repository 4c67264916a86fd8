import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { execaSync } from 'execa';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../files';

const HOST = 'users.rime.ai';

/**
 * Stands in for Rime and refuses every key. The addon discards its `endpoint` setting, so this is a loopback proxy that
 * answers by itself and forwards nothing. It gives the variables that send the addon here.
 */
export async function startRefusingRime() {
  const pem = path.join(scratchFolder(), 'rime.pem');
  const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${HOST} -addext subjectAltName=DNS:${HOST}`;
  execaSync('openssl', [...request.split(' '), '-keyout', `${pem}.key`, '-out', pem]);
  const vendor = createSecureServer({ key: readFileSync(`${pem}.key`), cert: readFileSync(pem) }, (_, response) =>
    response.writeHead(401).end('{"message":"The API key is not valid now"}\n'),
  );
  const proxy = createServer().on('connect', (_, socket) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    vendor.emit('connection', socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return { HTTPS_PROXY: url, https_proxy: url, NO_PROXY: '', no_proxy: '', SSL_CERT_FILE: pem };
}
