import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Params } from '../../tts_base/src/voice.js';

/** The parts of an addon's `models.json` that the addon itself reads. */
interface ModelList {
  setting: string;
  models: { name: string }[];
}

/** Gives `params.model_dir`, or else the fetched model that the settings name, or else the best that is fetched. */
export function modelFolder(addon: string, { setting, models }: ModelList, params: Params): string {
  if (params.model_dir) return path.resolve(String(params.model_dir));
  const names = models.map(({ name }) => name);
  const chosen = params[setting] ? String(params[setting]) : undefined;
  if (chosen && !names.includes(chosen)) {
    throw new Error(
      `params.${setting} must be one of ${names.join(', ')}, not "${chosen}". For another, set params.model_dir.`,
    );
  }
  const root = process.env.PATCHBAY_MODELS;
  if (!root) throw new Error('Set params.model_dir to the folder that holds the model.');
  const found = (chosen ? [chosen] : names).map((name) => path.join(root, name)).find(existsSync);
  if (found) return found;
  throw new Error(`The model has not been fetched. Run: patchbay fetch ${addon} --model ${chosen ?? names[0]}`);
}

/** A copy of a Hugging Face repository keeps its weights in `onnx`. */
export function modelFile(folder: string, name: string): string {
  const file = [path.join(folder, name), path.join(folder, 'onnx', name)].find(existsSync);
  if (!file) throw new Error(`${folder} has no ${name}.`);
  return file;
}

export function readModelJson<Value>(folder: string, name: string): Value {
  const file = modelFile(folder, name);
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    throw new Error(`${file} cannot be read as JSON: ${(error as Error).message}`);
  }
}
