import path from 'node:path';
import { z } from 'zod';
import { checkApp } from '../../../shared/check/check-app';
import { name } from '../../../shared/contract/values';
import { readApp } from '../../../shared/format/read-app';
import type { Addon, App } from '../../../shared/model/app';
import { joinKey, MANIFEST, PROPERTY } from '../../../shared/model/file-key';
import { valueIn } from '../../../shared/model/files';
import { asObject } from '../../../shared/model/json';
import { belongsToApp } from '../../../shared/model/snapshot';
import { currentApi } from './current-view';
import { findAddon, installedAddons, requireOwnFolder } from './find';
import { type ApiRequest, ok, type Route, route } from './route';
import { api, okOf, optionalName, settings } from './shapes';

const folder = z.string().nullish();
const inApp = z.object({ base_dir: folder });
/** TEN's playground says `base_dir`. */
const addonRequest = inApp.extend({ app_base_dir: folder, addon_name: name });

function askedAddon({ app, body }: ApiRequest<z.output<typeof addonRequest>>): Addon {
  requireOwnFolder(app(), body.app_base_dir ?? body.base_dir);
  return findAddon(app(), body.addon_name);
}

/** The text stands alone, so no file that it imports is read. */
function errorsIn(text: string): string[] {
  const files = { [PROPERTY]: { status: 'read', text, encoding: 'utf-8' } } as const;
  return checkApp(readApp({ root: '', files, addons: [], variables: [] }))
    .filter(({ severity, rule }) => severity === 'error' && rule !== 'import-uri')
    .map(({ line, column, message }) => `${line}:${column}: ${message}`);
}

/** The model holds the extensions only, so the other packages are listed without an api. */
function packagesOf(app: App): { type: string; name: string; url: string; api?: object }[] {
  const { snapshot } = app;
  const urlOf = (folder: string): string => path.resolve(snapshot.root, folder);
  const others = snapshot.addons.filter(belongsToApp).flatMap(({ folder }) => {
    const { type, name } = asObject(valueIn(snapshot, joinKey(folder, MANIFEST))) ?? {};
    const listed = typeof type === 'string' && type !== 'extension' && typeof name === 'string';
    return listed ? { type, name, url: urlOf(folder) } : [];
  });
  return [
    ...installedAddons(app).map(({ type, name, folder, api }) => ({
      type,
      name,
      url: urlOf(folder),
      api: currentApi(api),
    })),
    ...others,
  ];
}

/** The app and addon routes of today's TEN designer. */
export const appRoutes: Route[] = [
  route({
    method: 'post',
    path: '/apps/load',
    summary: 'Confirm that a folder is the open app',
    body: inApp,
    reply: okOf(z.object({ app_uri: z.string().nullable() })),
    handle({ app, body }) {
      requireOwnFolder(app(), body.base_dir);
      return ok({ app_uri: valueIn(app().snapshot, PROPERTY, [app().generation.rootKey, 'uri']) ?? null });
    },
  }),
  route({
    method: 'post',
    path: '/apps/reload',
    summary: 'Read the disk again. Unsaved edits stay',
    body: inApp,
    reply: okOf(z.string()),
    async handle({ app, body, workspace }) {
      requireOwnFolder(app(), body.base_dir);
      await workspace.rescan();
      return ok('Reloaded');
    },
  }),
  route({
    method: 'post',
    path: '/apps/addons',
    summary: "The app's packages, the extensions with their schemas",
    body: inApp.extend({ addon_type: optionalName, addon_name: optionalName }),
    reply: okOf(z.array(z.object({ type: z.string(), name, url: z.string(), api: api.optional() }))),
    handle({ app, body: { base_dir, addon_type, addon_name } }) {
      requireOwnFolder(app(), base_dir);
      return ok(
        packagesOf(app()).filter(({ type, name }) => type === (addon_type ?? type) && name === (addon_name ?? name)),
      );
    },
  }),
  route({
    method: 'post',
    path: '/extensions/schema',
    summary: "An addon's api, with its interfaces merged in",
    body: addonRequest,
    reply: okOf(z.object({ schema: api })),
    handle: (request) => ok({ schema: currentApi(askedAddon(request).api) }),
  }),
  route({
    method: 'post',
    path: '/extensions/property/get',
    summary: "An addon's default settings",
    body: addonRequest,
    reply: okOf(z.object({ property: settings })),
    handle: (request) => ok({ property: askedAddon(request).defaults }),
  }),
  route({
    method: 'post',
    path: '/property/validate',
    summary: 'Check the text of a property.json',
    body: z.object({ property_json_str: z.string() }),
    reply: okOf(z.object({ is_valid: z.boolean(), error_message: z.string().optional() })),
    handle({ body }) {
      const errors = errorsIn(body.property_json_str);
      return ok(errors.length === 0 ? { is_valid: true } : { is_valid: false, error_message: errors.join('\n') });
    },
  }),
];
