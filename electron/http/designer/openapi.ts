import { z } from 'zod';
import type { Route } from './route';
import { failure } from './shapes';

function jsonContent(shape: z.ZodType): object {
  const { $schema: _, ...schema } = z.toJSONSchema(shape, { io: 'input' });
  return { content: { 'application/json': { schema } } };
}

function operation({ path, summary, body, reply }: Route): object {
  const graphId = {
    name: 'graph_id',
    in: 'path',
    required: true,
    description: "The graph's name",
    schema: { type: 'string' },
  };
  return {
    summary,
    ...(path.includes('{graph_id}') && { parameters: [graphId] }),
    ...(body && { requestBody: { required: true, ...jsonContent(body) } }),
    responses: {
      200: { description: 'Done', ...jsonContent(reply) },
      '4XX': { $ref: '#/components/responses/failure' },
    },
  };
}

/** Made from the same table that serves the routes, so it cannot fall behind them. */
export function openApiDocument(routes: Route[], prefixes: string[]): object {
  const paths: Record<string, object> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operation(route) };
  return {
    openapi: '3.1.0',
    info: { title: 'Patchbay designer API', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: prefixes.map((url) => ({ url })),
    security: [{}, { token: [] }],
    paths,
    components: {
      responses: { failure: { description: 'Refused', ...jsonContent(failure) } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Needed only when served off loopback' },
      },
    },
  };
}
