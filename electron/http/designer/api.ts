import { type Context, Hono } from 'hono';
import { stringify } from 'lossless-json';
import type { App } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { PROPERTY } from '../../../shared/model/file-key';
import { syntaxFault } from '../../../shared/model/files';
import type { Workspace } from '../../workspace/workspace';
import { appRoutes } from './app-routes';
import { BodyTooLarge, readBody } from './body';
import { compatibleRoute } from './compatible';
import { earlyRoutes } from './early-routes';
import { openApp } from './find';
import { graphRoutes } from './graph-routes';
import { openApiDocument } from './openapi';
import { NotFound, type Route } from './route';
import { validateRoutes } from './validate-routes';

const PREFIXES = ['/api/designer/v1', '/api/dev-server/v1'];
export const ROUTES: Route[] = [...earlyRoutes, compatibleRoute, ...graphRoutes, ...appRoutes, ...validateRoutes];

export function refusal(c: Context, status: 400 | 404 | 413 | 500, message: string): Response {
  return c.json({ status: 'fail', message }, status);
}

/** Serves TEN's designer API in its early and its present form, both under both prefixes. */
export function designerApi(workspace: Workspace): Hono {
  function app(): App {
    const open = openApp(workspace);
    if (!open) throw new UserError('Failed to find any app packages');
    const fault = syntaxFault(open.snapshot, PROPERTY);
    if (fault) throw new UserError(`${PROPERTY}:${fault.line}:${fault.column}: ${fault.message}`);
    return open;
  }

  const api = new Hono();
  for (const prefix of PREFIXES) {
    api.get(`${prefix}/openapi.json`, (c) => c.json(openApiDocument(ROUTES, PREFIXES)));
    for (const route of ROUTES) {
      api.on(route.method, prefix + route.path.replace('{graph_id}', ':id'), async (c) => {
        const body = await readBody(route, c.req.raw);
        // A script that has just written a file is quicker than the watcher.
        if (workspace.isOpen()) await workspace.rescan();
        const reply = await route.handle({ workspace, app, graphId: c.req.param('id') ?? '', ...body });
        return c.body(stringify(reply) ?? '', 200, { 'content-type': 'application/json' });
      });
    }
  }
  api.onError((error, c) => {
    if (error instanceof BodyTooLarge) return refusal(c, 413, error.message);
    if (error instanceof UserError) return refusal(c, error instanceof NotFound ? 404 : 400, error.message);
    console.error(error);
    return refusal(c, 500, errorMessage(error));
  });
  return api;
}
