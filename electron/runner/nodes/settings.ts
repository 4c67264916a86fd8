import type { Spelling } from '../../../shared/check/value';
import type { Api, Block } from '../../../shared/model/api';
import type { Addon, App, Place } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { joinKey, PROPERTY } from '../../../shared/model/file-key';
import {
  asObject,
  forEachLeaf,
  formatPath,
  isJsonObject,
  itemsOf,
  type Json,
  type JsonObject,
  type JsonPath,
  type JsonText,
  valueAt,
} from '../../../shared/model/json';
import { parseDocument, textAt } from '../../../shared/model/json-text/document';
import { numberSpelling } from '../../../shared/model/json-text/spelling';
import { resolvePlaceholders, unknownScopeIn } from '../../../shared/model/placeholders';
import { inside } from '../../../shared/model/report';
import { mergeProperty } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import { ENDS_THE_APP, type WireError } from '../../hosts/protocol';
import { fitSettings } from '../router/schema';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class UnsetVariableError extends UserError {
  constructor(
    readonly variable: string,
    path: JsonPath,
  ) {
    super(`${formatPath(path)} needs the variable ${variable}. Set it in the environment or in .env. ${ENDS_THE_APP}`);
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
  configured?: JsonText;
  own: JsonObject;
  /** This is where the node is written. */
  place?: Place;
  variables: Variables;
}

/** Python tells `1` from `1.0` and keeps 64-bit integers, so each number keeps the spelling that it had. */
function writeJson(value: Json, spelling: Spelling, path: JsonPath = []): JsonText {
  if (Array.isArray(value)) return `[${value.map((item, index) => writeJson(item, spelling, [...path, index]))}]`;
  if (isJsonObject(value)) {
    const member = ([key, item]: [string, Json]): string =>
      `${JSON.stringify(key)}:${writeJson(item, spelling, [...path, key])}`;
    return `{${Object.entries(value).map(member)}}`;
  }
  const written = typeof value === 'number' ? spelling(path) : undefined;
  return written !== undefined && Number(written) === value ? written : JSON.stringify(value);
}

/** Gives what the extension reads: the node's settings over the addon's, with variables filled in, and checked. */
export function effectiveSettings({ app, addon, configured, own, place, variables }: Sources): Settings {
  const given = configured === undefined ? undefined : parseDocument(configured);
  const merged = mergeProperty(asObject(given?.value) ?? usableDefaults(addon), own);
  const written = (path: JsonPath): JsonText | undefined => {
    if (valueAt(own, path) !== undefined)
      return place && numberSpelling(app.snapshot, inside(place, 'property', ...path));
    return given ? textAt(given, path) : numberSpelling(app.snapshot, { file: joinKey(addon.folder, PROPERTY), path });
  };
  forEachLeaf(own, (leaf, path) => {
    if (leaf !== null || place?.file !== PROPERTY || written(path) !== 'null') return;
    throw new UserError(`${formatPath(path)} is null. TEN would refuse ${PROPERTY}, and start no graph.`);
  });
  const value = resolvePlaceholders(merged, variables, (variable, path) => {
    throw new UnsetVariableError(variable, path);
  });
  const scoped = unknownScopeIn(merged);
  if (scoped) throw new UserError(`${formatPath(scoped)} is a placeholder whose scope is not env. ${ENDS_THE_APP}`);

  const { property: block } = addon.api;
  const { json, fault } = fitSettings(writeJson(value, written), addon.importsInterfaces ? optional(block) : block);
  if (fault)
    throw new UserError(`Its settings do not fit the manifest of ${addon.name}: ${fault} TEN would end the app here.`);

  const ten = asObject(value[app.generation.rootKey]) ?? {};
  const microseconds = asObject(ten.path_timeout)?.out_path ?? ten.path_timeout;
  return {
    json,
    pathTimeoutMs:
      typeof microseconds === 'number' && microseconds > 0
        ? Math.min(microseconds / 1000, LONGEST_TIMER_MS)
        : undefined,
    manualStages: itemsOf(ten.manual_trigger_life_cycle).map((item) => asObject(item)?.stage),
  };
}

/** TEN passes over the whole of a property.json that has a null in it. */
function usableDefaults({ defaults }: Addon): JsonObject {
  let hasNull = false;
  forEachLeaf(defaults, (leaf) => {
    hasNull ||= leaf === null;
  });
  return hasNull ? {} : defaults;
}

function optional(block: Block): Block {
  return { ...block, required: [] };
}

/** Answers a host that asks whether one setting may be changed. TEN checks only those at the top level. */
export function checkChange(property: JsonText, api: Api | undefined): { error?: WireError; property?: JsonText } {
  const { json, fault } = fitSettings(property, api && optional(api.property));
  return fault ? { error: { code: 1, message: fault } } : { property: json };
}
