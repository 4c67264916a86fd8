import { type Context, Hono } from 'hono';
import { stringify } from 'lossless-json';
import { z } from 'zod';
import { errorMessage, UserError } from '../../../shared/errors';
import { parseDocument, positionAt, textAt } from '../../../shared/format/document';
import { MANIFEST } from '../../../shared/format/file-key';
import { valueIn } from '../../../shared/format/files';
import type { App } from '../../../shared/graph/model';
import type { Workspace } from '../../backend/service';
import { appRoutes } from './app-routes';
import { compatibleRoute } from './compatible';
import { earlyRoutes } from './early-routes';
import { graphRoutes } from './graph-routes';
import { openApiDocument } from './openapi';
import { type ApiRequest, NotFound, type Route } from './route';

export const PREFIXES = ['/api/designer/v1', '/api/dev-server/v1'];
export const ROUTES: Route[] = [...earlyRoutes, compatibleRoute, ...graphRoutes, ...appRoutes];

async function readBody({ body: shape }: Route, c: Context): Promise<Pick<ApiRequest<unknown>, 'body' | 'sent'>> {
  if (!shape) return { body: undefined, sent: () => undefined };
  const document = parseDocument((await c.req.text()).trim() || '{}');
  const [error] = document.errors;
  if (error) {
    const { line, column } = positionAt(document, error.offset);
    throw new UserError(`The body is not JSON, at ${line}:${column}: ${error.message}`);
  }
  const parsed = shape.safeParse(document.value);
  if (!parsed.success) throw new UserError(`The body is wrong: ${z.prettifyError(parsed.error)}`);
  return { body: parsed.data, sent: (path) => textAt(document, path) };
}

export function refusal(c: Context, status: 400 | 404 | 413 | 500, message: string): Response {
  return c.json({ status: 'fail', message }, status);
}

/** TEN's designer API in its early and its present form, both under both prefixes. */
export function designerApi(workspace: Workspace): Hono {
  function app(): App {
    const open = workspace.isOpen() ? workspace.app() : undefined;
    const type = open && (valueIn(open.snapshot, MANIFEST, ['type']) ?? 'app');
    if (!open || type !== 'app') throw new UserError('Failed to find any app packages');
    return open;
  }

  const api = new Hono();
  for (const prefix of PREFIXES) {
    api.get(`${prefix}/openapi.json`, (c) => c.json(openApiDocument(ROUTES, PREFIXES)));
    for (const route of ROUTES) {
      api.on(route.method, prefix + route.path.replace('{graph_id}', ':id'), async (c) => {
        const reply = await route.handle({
          workspace,
          app,
          graphId: c.req.param('id') ?? '',
          ...(await readBody(route, c)),
        });
        return c.body(stringify(reply) ?? '', 200, { 'content-type': 'application/json' });
      });
    }
  }
  api.onError((error, c) => {
    if (error instanceof UserError) return refusal(c, error instanceof NotFound ? 404 : 400, error.message);
    console.error(error);
    return refusal(c, 500, errorMessage(error));
  });
  return api;
}
