import path from 'node:path';
import { type Lack, megabytesOf } from '../../shared/contract/readiness';
import type { Addon, App } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { JsonObject } from '../../shared/model/json';
import { resolvePlaceholders } from '../../shared/model/placeholders';
import type { Variables } from '../../shared/model/variables';
import { downloadFor, type FetchRequest, fetchCommand, fetchDownload } from '../hosts/models/downloads';
import type { Progress } from '../platform/run-tool';

/** A model and its runtime are large, so they are a lack that only the user's consent makes up for. */
export function downloadLacks(app: App, addon: Addon, settings: JsonObject, variables: Variables): Lack[] {
  const folder = path.resolve(app.snapshot.root, addon.folder);
  try {
    const download = downloadFor(
      folder,
      resolvePlaceholders(settings, variables, () => ''),
      variables,
    );
    if (!download) return [];
    const [model] = download.models;
    const command = `${fetchCommand(app, addon)} ${model ? `--model ${model.name}` : '--no-model'}`;
    const message = `${addon.name} needs a download of ${megabytesOf(download, model)} MB. To agree to it, run: ${command}`;
    return [{ what: 'download', message, ...download }];
  } catch (error) {
    return [{ what: 'addon', message: errorMessage(error) }];
  }
}

export async function downloadAddon(
  app: App,
  name: string,
  request: FetchRequest,
  variables: Variables,
  progress: Progress,
): Promise<void> {
  const addon = app.addons.get(name);
  if (!addon) throw new UserError(`The app has no addon named ${name}.`);
  await fetchDownload(path.resolve(app.snapshot.root, addon.folder), request, variables, progress);
}
