import { z } from 'zod';
import type { Route } from './route';
import * as shapes from './shapes';

const { connection, conversion, exposedMessage, extension, failure, flow, loc, message, success } = shapes;
const SHARED = { connection, conversion, exposedMessage, extension, failure, flow, loc, message, success };

const reference = (id: string): string => `#/components/schemas/${id}`;

/** The document is made from the same table that serves the routes, so it cannot fall behind them. */
export function openApiDocument(routes: Route[], prefixes: string[]): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, shape] of Object.entries(SHARED)) registry.add(shape, { id });

  function content(shape: z.ZodType, id: string): object {
    if (!registry.has(shape)) registry.add(shape, { id });
    return { content: { 'application/json': { schema: { $ref: reference(registry.get(shape)?.id ?? id) } } } };
  }

  function operation({ method, path, summary, body, reply }: Route): object {
    const operationId = method + path.replace(/[^a-z]+([a-z]?)/g, (_, first: string) => first.toUpperCase());
    const graphId = {
      name: 'graph_id',
      in: 'path',
      required: true,
      description: "The graph's name",
      schema: { type: 'string' },
    };
    return {
      operationId,
      summary,
      ...(path.includes('{graph_id}') && { parameters: [graphId] }),
      ...(body && { requestBody: { required: true, ...content(body, `${operationId}Body`) } }),
      responses: {
        200: { description: 'Done', ...content(reply, `${operationId}Reply`) },
        '4XX': { $ref: '#/components/responses/failure' },
      },
    };
  }

  const paths: Record<string, object> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operation(route) };
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri: reference });
  return {
    openapi: '3.1.0',
    info: { title: 'Patchbay designer API', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: prefixes.map((url) => ({ url })),
    security: [{}, { token: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(
        Object.entries(schemas).map(([id, { $schema: _, $id: __, ...schema }]) => [id, schema]),
      ),
      responses: { failure: { description: 'Refused', ...content(failure, 'failure') } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Needed only when served off loopback' },
      },
    },
  };
}
