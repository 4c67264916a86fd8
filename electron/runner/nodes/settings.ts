import type { Addon, App, Place } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import {
  asObject,
  formatPath,
  itemsOf,
  type JsonObject,
  type JsonPath,
  type JsonText,
  valueAt,
} from '../../../shared/model/json';
import { parseDocument, textAt } from '../../../shared/model/json-text/document';
import { resolvePlaceholders } from '../../../shared/model/placeholders';
import { mergeProperty } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import { writeJson } from '../router/json-text';
import { misfit } from '../router/schema';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class UnsetVariableError extends UserError {
  constructor(
    readonly variable: string,
    path: JsonPath,
  ) {
    super(`${formatPath(path)} needs the variable ${variable}. Set it in the environment or in .env.`);
  }
}

export interface Settings {
  json: JsonText;
  pathTimeoutMs?: number;
  /** Stages that wait for a `trigger_life_cycle` command. */
  manualStages: unknown[];
}

interface Sources {
  app: App;
  addon: Addon;
  /** This is what the extension gave while it was configured, which takes the place of its property.json. */
  configured?: JsonObject;
  own: JsonObject;
  /** This is where the node is written. */
  place?: Place;
  variables: Variables;
}

/** Gives what the extension reads: the node's settings over the addon's, with variables filled in, and checked. */
export function effectiveSettings({ app, addon, configured, own, place, variables }: Sources): Settings {
  const value = resolvePlaceholders(mergeProperty(configured ?? addon.defaults, own), variables, (variable, path) => {
    throw new UnsetVariableError(variable, path);
  });
  const fault = misfit(value, addon.api.property);
  if (fault) throw new UserError(`Its settings do not fit the manifest of ${addon.name}: ${fault}`);

  const written = (key: string, path: JsonPath): string | undefined => {
    const file = app.snapshot.files[key];
    return file?.status === 'read' ? textAt(parseDocument(file.text), path) : undefined;
  };
  const json = writeJson(value, addon.api.property, (path) =>
    valueAt(own, path) === undefined
      ? written(`${addon.folder}/property.json`, path)
      : place && written(place.file, [...place.path, 'property', ...path]),
  );

  const ten = asObject(value[app.generation.rootKey]) ?? {};
  const microseconds = asObject(ten.path_timeout)?.out_path ?? ten.path_timeout;
  return {
    json,
    pathTimeoutMs: typeof microseconds === 'number' ? Math.min(microseconds / 1000, LONGEST_TIMER_MS) : undefined,
    manualStages: itemsOf(ten.manual_trigger_life_cycle).map((item) => asObject(item)?.stage),
  };
}
