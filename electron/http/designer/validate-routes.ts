import { z } from 'zod';
import { checkApp } from '../../../shared/check/check-app';
import { checkSchema } from '../../../shared/check/schema';
import { readApp } from '../../../shared/format/read-app';
import { manifestSchema } from '../../../shared/format/schemas/manifest';
import { MANIFEST, PROPERTY } from '../../../shared/model/file-key';
import { valueIn } from '../../../shared/model/files';
import type { Problem } from '../../../shared/model/problem';
import { createReport } from '../../../shared/model/report';
import type { AppSnapshot, FileKey } from '../../../shared/model/snapshot';
import { ok, type Route, route } from './route';
import { okOf } from './shapes';

const MANIFEST_SCHEMA = manifestSchema('today');
const verdict = okOf(z.object({ is_valid: z.boolean(), error_message: z.string().nullish() }));

/** The text stands alone, so no file that it imports is read. */
function alone(file: FileKey, text: string): AppSnapshot {
  return { root: '', files: { [file]: { status: 'read', text, encoding: 'utf-8' } }, addons: [], variables: [] };
}

function verdictOn(errors: Problem[]): object {
  const lines = errors.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  return ok({ is_valid: errors.length === 0, error_message: lines.join('\n') || null });
}

/** As tman does, this holds the text to today's schema and to nothing else. */
function manifestErrors(text: string): Problem[] {
  const snapshot = alone(MANIFEST, text);
  const errors = checkApp(readApp(snapshot)).filter(({ rule }) => rule === 'json-syntax' || rule === 'limit');
  if (errors.length > 0) return errors;
  checkSchema(
    MANIFEST_SCHEMA,
    valueIn(snapshot, MANIFEST) ?? null,
    MANIFEST,
    'manifest-schema',
    createReport(snapshot, errors),
  );
  return errors;
}

/** The routes that judge a text. They need no open app. */
export const validateRoutes: Route[] = [
  route({
    method: 'post',
    path: '/property/validate',
    summary: 'Check the text of a property.json',
    body: z.object({ property_json_str: z.string() }),
    reply: verdict,
    handle({ body }) {
      const problems = checkApp(readApp(alone(PROPERTY, body.property_json_str)));
      return verdictOn(problems.filter(({ severity, rule }) => severity === 'error' && rule !== 'import-uri'));
    },
  }),
  route({
    method: 'post',
    path: '/manifest/validate',
    summary: 'Check the text of a manifest.json',
    body: z.object({ manifest_json_str: z.string() }),
    reply: verdict,
    handle: ({ body }) => verdictOn(manifestErrors(body.manifest_json_str)),
  }),
];
