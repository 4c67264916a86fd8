import type { z } from 'zod';
import type { App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { JsonPath, JsonText } from '../../../shared/model/json';
import type { Workspace } from '../../workspace/workspace';

/** This error is answered with 404. Any other `UserError` is answered with 400. */
export class NotFound extends UserError {}

export interface ApiRequest<Body> {
  workspace: Workspace;
  /** Throws when no app is open. */
  app(): App;
  body: Body;
  /** Gives a part of the body as it was sent, so that `1.0` and 64-bit integers reach the file unchanged. */
  sent(path: JsonPath): JsonText | undefined;
  /** The path's `{graph_id}`. */
  graphId: string;
}

export interface Route<Body = unknown> {
  method: 'get' | 'post' | 'put';
  path: string;
  summary: string;
  body?: z.ZodType<Body>;
  reply: z.ZodType;
  handle(request: ApiRequest<Body>): unknown;
}

/** Infers the body's type for `handle`. */
export function route<Body>(definition: Route<Body>): Route {
  return definition;
}

export function ok<Data>(data: Data): { status: 'ok'; data: Data } {
  return { status: 'ok', data };
}

export const SUCCESS = ok({ success: true });
