import path from 'node:path';
import { z } from 'zod';
import { name } from '../../../shared/contract/values';
import type { Addon, App } from '../../../shared/model/app';
import { joinKey, MANIFEST, PROPERTY } from '../../../shared/model/file-key';
import { valueIn } from '../../../shared/model/files';
import { asObject, type Json } from '../../../shared/model/json';
import { belongsToApp } from '../../../shared/model/snapshot';
import { currentApi } from './current-view';
import { findAddon, installedAddons, openApp, requireOwnFolder } from './find';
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

function appUri({ snapshot, generation }: App): Json {
  return valueIn(snapshot, PROPERTY, [generation.rootKey, 'uri']) ?? null;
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
    method: 'get',
    path: '/apps',
    summary: 'The open app, if there is one',
    reply: okOf(z.object({ app_info: z.array(z.object({ base_dir: z.string(), app_uri: z.string().nullable() })) })),
    handle({ workspace }) {
      const app = openApp(workspace);
      return ok({ app_info: app ? [{ base_dir: app.snapshot.root, app_uri: appUri(app) }] : [] });
    },
  }),
  route({
    method: 'post',
    path: '/apps/scripts',
    summary: "The names of the scripts in the app's manifest",
    body: inApp,
    reply: okOf(z.object({ scripts: z.array(z.string()).optional() })),
    handle({ app, body }) {
      requireOwnFolder(app(), body.base_dir);
      const scripts = asObject(valueIn(app().snapshot, MANIFEST, ['scripts']));
      return ok({ scripts: scripts && Object.keys(scripts) });
    },
  }),
  route({
    method: 'post',
    path: '/apps/load',
    summary: 'Confirm that a folder is the open app',
    body: inApp,
    reply: okOf(z.object({ app_uri: z.string().nullable() })),
    handle({ app, body }) {
      requireOwnFolder(app(), body.base_dir);
      return ok({ app_uri: appUri(app()) });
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
];
