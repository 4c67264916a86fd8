import { readdirSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../../shared/model/errors';
import { DownloadFailed, fetchDownload } from '../../hosts/models/downloads';
import { isFetched, listsModels, modelsFolder, readModelList } from '../../hosts/models/model-list';
import { missingNodePackages } from '../../hosts/node/packages';
import { productPath } from '../../platform/paths';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';

interface Options {
  model?: string | false;
  from?: string;
}

function bundledWithModels(): string[] {
  return readdirSync(productPath('addons')).filter((name) => listsModels(productPath('addons', name)));
}

function printList(): void {
  for (const name of bundledWithModels()) {
    const folder = productPath('addons', name);
    const { models, packageMegabytes } = readModelList(folder);
    const row = (what: string, megabytes: number, fetched: boolean): string =>
      `  ${what.padEnd(24)}${String(megabytes).padStart(4)} MB${fetched ? '  fetched' : ''}`;
    console.log(name);
    console.log(row('npm packages', packageMegabytes, missingNodePackages(folder, process.env).length === 0));
    for (const model of models) console.log(row(model.name, model.megabytes, isFetched(model)));
  }
}

async function fetchAddon(addon: string | undefined, { model, from }: Options): Promise<void> {
  if (addon === undefined) {
    if (model !== undefined || from) throw new UserError(`Name the addon: ${bundledWithModels().join(' or ')}.`);
    return printList();
  }
  const folder = bundledWithModels().includes(addon) ? productPath('addons', addon) : path.resolve(addon);
  if (!listsModels(folder)) {
    throw new UserError(
      `${addon} has no models to fetch. Name ${bundledWithModels().join(' or ')}, or an addon's folder.`,
    );
  }
  const name = model === false ? undefined : (model ?? readModelList(folder).models[0].name);
  const cancel = new AbortController();
  // With no listener left, execa would end the process before the partial download is removed.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => cancel.abort());
  try {
    await fetchDownload(folder, { model: name, folder: from }, process.env, {
      onLine: console.error,
      signal: cancel.signal,
    });
    console.log(`${addon} is ready${name ? `, with its model in ${path.join(modelsFolder(), name)}` : ''}.`);
  } catch (error) {
    if (error instanceof DownloadFailed) {
      const names = readModelList(folder).models.map((each) => each.name);
      throw new UserError(`${error.message}\n--from names a folder, and --model one of ${names.join(', ')}.`);
    }
    if (!cancel.signal.aborted) throw error;
    console.error('patchbay: the download was cancelled.');
    process.exitCode = EXIT_PROBLEMS;
  }
}

export const register: RegisterCommand = (program) => {
  program
    .command('fetch')
    .description("Download an offline addon's model and packages into the cache, or list them with their sizes")
    .argument('[addon]', "whisper_asr, piper_tts or an addon's folder")
    .option('--model <name>', 'the model, if not the first in the list')
    .option('--no-model', 'fetch only the packages, for use with params.model_dir')
    .option('--from <folder>', 'copy the model from a folder, and not from Hugging Face')
    .action(fetchAddon);
};
