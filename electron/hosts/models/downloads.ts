import path from 'node:path';
import type { Download } from '../../../shared/contract/readiness';
import type { Addon, App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { asObject, type JsonObject } from '../../../shared/model/json';
import type { Variables } from '../../../shared/model/variables';
import type { Progress } from '../../platform/run-tool';
import { installNodePackages, missingNodePackages } from '../node/packages';
import { fetchModel } from './fetch-model';
import { isFetched, listsModels, readModelList } from './model-list';
import { fromFolder, fromHub } from './sources';

/** What an addon with these settings has yet to fetch. It chooses a model as `addons/onnx_base` does. */
export function downloadFor(addonDir: string, settings: JsonObject, variables: Variables): Download | undefined {
  if (!listsModels(addonDir)) return undefined;
  const { setting, models, packageMegabytes } = readModelList(addonDir);
  const params = asObject(settings.params) ?? {};
  const usable = params.model_dir ? [] : models.filter(({ name }) => !params[setting] || name === params[setting]);
  const lacking = usable.some(isFetched) ? [] : usable;
  const packages = missingNodePackages(addonDir, variables);
  if (lacking.length === 0 && packages.length === 0) return undefined;
  return {
    packages,
    packageMegabytes: packages.length > 0 ? packageMegabytes : 0,
    models: lacking.map(({ name, repository, megabytes }) => ({ name, repository, megabytes })),
  };
}

/** The command with which the user agrees to an addon's download. */
export function fetchCommand(app: App, { origin, name, folder }: Addon): string {
  return `patchbay fetch ${origin === 'bundled' ? name : path.resolve(app.snapshot.root, folder)}`;
}

/** The hub did not give a model. The window shows the message too, so it names no flag. */
export class DownloadFailed extends UserError {}

export interface FetchRequest {
  /** Without one, only the packages are fetched. */
  model?: string;
  /** The model is copied from here, and not downloaded. */
  folder?: string;
}

/** Fetches an addon's model and packages. Call it only when the user has agreed. */
export async function fetchDownload(
  addonDir: string,
  { model: name, folder }: FetchRequest,
  variables: Variables,
  progress: Progress,
): Promise<void> {
  const { models, packageMegabytes } = readModelList(addonDir);
  const model = models.find((each) => each.name === name);
  if (name !== undefined && !model) {
    throw new UserError(
      `There is no model named ${name}. Choose one of ${models.map((each) => each.name).join(', ')}.`,
    );
  }
  if (model && folder !== undefined) await fetchModel(model, fromFolder(folder, model), progress);
  else if (model) {
    await fetchModel(model, fromHub, progress).catch((error: unknown) => {
      if (!(error instanceof UserError) || progress.signal?.aborted) throw error;
      const another = models.length > 1 ? ', choose another model' : '';
      throw new DownloadFailed(`${error.message}\nTry again later${another}, or take the model from a folder.`);
    });
  }
  const packages = missingNodePackages(addonDir, variables);
  if (packages.length === 0) return;
  progress.onLine(`Installing ${packages.join(', ')} from npm (${packageMegabytes} MB)`);
  progress.onFraction?.(undefined);
  // The user agreed to a size, and ONNX Runtime's install script would fetch CUDA libraries on top of it.
  await installNodePackages(addonDir, progress, { scripts: false });
}
