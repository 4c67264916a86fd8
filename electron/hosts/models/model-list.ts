import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { formatPath, type JsonPath } from '../../../shared/model/json';
import { cachePath } from '../../platform/paths';

/** These become parts of paths and addresses, so none may begin with a dot. */
const NAME = '\\w[\\w.-]*';
const matching = (pattern: string, example: string): z.ZodString =>
  z.string().regex(new RegExp(`^(${pattern})$`), `Expected something like ${example}`);

const modelFile = z.object({
  path: matching(`${NAME}(/${NAME})*`, 'onnx/model.onnx'),
  /** As Hugging Face gives it: SHA-256 for a large file, and Git's hash of the blob for a small one. */
  checksum: matching('[\\da-f]{40}|[\\da-f]{64}', '40 or 64 hexadecimal digits').optional(),
});

const model = z.object({
  name: matching(NAME, 'whisper-tiny'),
  repository: matching(`${NAME}/${NAME}`, 'owner/name'),
  revision: matching(NAME, 'a commit'),
  megabytes: z.number().positive(),
  files: z.array(modelFile).min(1),
});

const modelList = z.object({
  version: z.literal(1),
  /** The key in `params` that names a model. */
  setting: z.string(),
  packageMegabytes: z.number().nonnegative(),
  /** The best comes first. */
  models: z.tuple([model], model),
});

export type ModelFile = z.output<typeof modelFile>;
export type Model = z.output<typeof model>;
export type ModelList = z.output<typeof modelList>;

const listFile = (addonDir: string): string => path.join(addonDir, 'models.json');

/** Another addon may have a `models.json` of its own kind, which is none of Patchbay's business. */
export function listsModels(addonDir: string): boolean {
  try {
    return readFileSync(listFile(addonDir), 'utf8').includes('"packageMegabytes"');
  } catch {
    return false;
  }
}

export function readModelList(addonDir: string): ModelList {
  const file = listFile(addonDir);
  try {
    return modelList.parse(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const cause = issue ? `${formatPath(issue.path as JsonPath)}: ${issue.message}.` : errorMessage(error);
    throw new UserError(`${file}: ${cause}`);
  }
}

export function modelsFolder(): string {
  return cachePath('models');
}

/** A model's folder gets its name only once every file in it has been checked. */
export function isFetched({ name, files }: Model): boolean {
  return files.every((file) => existsSync(path.join(modelsFolder(), name, path.basename(file.path))));
}
