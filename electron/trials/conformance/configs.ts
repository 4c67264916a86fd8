import type { Block } from '../../../shared/model/api';
import type { Addon } from '../../../shared/model/app';
import { formatPath, type JsonObject, type JsonPath, valueAt } from '../../../shared/model/json';
import { findPlaceholders, resolvePlaceholders } from '../../../shared/model/placeholders';
import { isSecretPath } from '../../../shared/model/secrets';
import { withDefaults } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import { type Leaf, leavesOf, withLeaves } from '../settings';

export type ConfigName =
  'own' | 'basic_audio_setting1' | 'basic_audio_setting2' | 'dump' | 'invalid' | 'miss_required' | 'subtitle_alignment';

/** A config holds whole settings, defaults included, or the reason why there are none. */
type Config = { property: JsonObject } | { lacking: string };

interface ConfigSources {
  addon: Addon;
  /** These are the node's own settings. */
  own: JsonObject;
  testConfigs: Record<string, JsonObject>;
  variables: Variables;
}

const ADDRESS = /(^|_)(ur[li]|endpoint|host|server|port|region|proxy)$|(Url|Endpoint|Host)$/;
const SAMPLE_RATE = /sampl(e|ing)_?rate/i;
const RATE_IN_FORMAT = /^(?:pcm|raw)[_-](\d{4,5})$/i;

function rateOf({ key, value }: Leaf): number | undefined {
  return Number(SAMPLE_RATE.test(key) ? value : RATE_IN_FORMAT.exec(String(value))?.[1]) || undefined;
}

/** Lists every sample rate that these settings ask for, as a number or in a format's name. */
export function ratesAskedFor(property: JsonObject): number[] {
  return leavesOf(property).flatMap((leaf) => rateOf(leaf) ?? []);
}

/** Gives the settings that could decide the sample rate, in a form that can be compared. */
export function audioSettingsOf(property: JsonObject): string {
  const leaves = leavesOf(property).filter(({ key }) => SAMPLE_RATE.test(key) || /format/i.test(key));
  return leaves
    .map(({ path, value }) => `${formatPath(path)}=${value}`)
    .sort()
    .join();
}

export function credentialsOf(property: JsonObject): Leaf[] {
  return leavesOf(property).filter(({ path, value }) => isSecretPath(path) && typeof value === 'string');
}

function declaredRatePaths(properties: Block['properties'] = {}): JsonPath[] {
  return Object.entries(properties).flatMap(([key, type]) =>
    SAMPLE_RATE.test(key) && /int/.test(type.type)
      ? [[key]]
      : declaredRatePaths(type.properties).map((path) => [key, ...path]),
  );
}

function withAnotherRate(property: JsonObject, addon: Addon, declaredRate: number): JsonObject {
  const set = leavesOf(property).filter(rateOf);
  const rate = ratesAskedFor(property).includes(24_000) ? 16_000 : 24_000;
  const changed = set.map(({ path, value }) => ({
    path,
    value: typeof value === 'string' ? value.replace(/\d+/, String(rate)) : rate,
  }));
  const declared = declaredRatePaths(addon.api.property.properties).map((path) => ({ path, value: declaredRate }));
  return withLeaves(property, set.length > 0 ? changed : declared);
}

function derive(name: ConfigName, { addon, own, variables }: ConfigSources): Config {
  const property = withDefaults(addon, own);
  if (name === 'own' || name === 'basic_audio_setting1' || name === 'dump') return { property };
  // Few voices speak at 8 kHz by default, and nearly all can.
  if (name === 'basic_audio_setting2') return { property: withAnotherRate(property, addon, 8000) };
  const noFile = `It has no tests/configs/property_${name}.json`;
  if (name === 'subtitle_alignment') return { lacking: `${noFile}.` };
  const keys = credentialsOf(resolvePlaceholders(property, variables, () => 'unset')).filter(({ value }) => value);
  if (keys.length === 0) return { lacking: `${noFile}, and its settings hold no key.` };
  return {
    property: withLeaves(
      property,
      keys.map(({ path }) => ({ path, value: name === 'invalid' ? 'invalid' : '' })),
    ),
  };
}

/**
 * A shipped config is aimed at the vendor with its author's variables. The node's address always replaces that, so
 * that a trial never leaves the server the user chose. So does its key, except where the point is a bad key.
 */
function adapt(name: ConfigName, shipped: JsonObject, { addon, own, variables }: ConfigSources): JsonObject {
  const badKey = name === 'invalid' || name === 'miss_required';
  const carried = leavesOf(own).filter(({ key, path }) => ADDRESS.test(key) || (!badKey && isSecretPath(path)));
  const property = withLeaves(withDefaults(addon, shipped), carried);
  const filled = unsetIn(property, variables).flatMap(({ path }) => {
    const value = name === 'miss_required' && isSecretPath(path) ? '' : valueAt(own, path);
    return value === undefined ? [] : { path, value };
  });
  return withLeaves(property, filled);
}

function unsetIn(property: JsonObject, variables: Variables): { variable: string; path: JsonPath }[] {
  return findPlaceholders(property).filter(({ variable, fallback }) => (variables[variable] ?? fallback) === undefined);
}

/** Takes a config from the addon's `tests/configs` where it has the file, and from the node's settings where it has not. */
export function configFor(name: ConfigName, sources: ConfigSources): Config {
  const shipped = name === 'own' ? undefined : sources.testConfigs[`property_${name}.json`];
  const config = shipped ? { property: adapt(name, shipped, sources) } : derive(name, sources);
  const [unset] = 'property' in config ? unsetIn(config.property, sources.variables) : [];
  if (!unset) return config;
  return {
    lacking: `${formatPath(unset.path)} needs the variable ${unset.variable}. Set it in .env, or give the node a value.`,
  };
}
