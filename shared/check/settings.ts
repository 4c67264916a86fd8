import { readBlock } from '../format/read-api';
import { settingPlace } from '../graph/body-index';
import type { Addon, App, ExtensionNode, Graph, Place } from '../model/app';
import { joinKey, MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, forEachLeaf, formatPath, type Json, type JsonObject, type JsonPath, valueAt } from '../model/json';
import { numberSpelling } from '../model/json-text/spelling';
import { formatPlaceholder, hasUnknownScope, lacksScope, parsePlaceholder } from '../model/placeholders';
import { type Details, moveFix, type Report, setFix, withDetails } from '../model/report';
import { isSecretKey, isSecretPath, looksLikeSecret } from '../model/secrets';
import { withDefaults } from '../model/settings';
import type { AppSnapshot } from '../model/snapshot';
import { blankKeys } from './blank-keys';
import { misspeltSettings } from './misspelt-settings';
import { drawnId } from './nodes';
import { checkValue, type ValueFault } from './value';

/** Checks each node's settings as they will be at start-up: merged over its addon's defaults. */
export function checkSettings(app: App, graph: Graph, variables: ReadonlySet<string>, graphReport: Report): void {
  for (const node of graph.flat.nodes) {
    const addon = app.addons.get(node.addon);
    const merged = withDefaults(addon, node.property);
    const report = withDetails(graphReport, { node: drawnId(node) });
    const placeOf = (path: JsonPath): Place => placeOfSetting(node, addon, path);
    forEachLeaf(merged, (value, path) => {
      if (typeof value !== 'string' || value === '') return;
      const setting = { value, path, owner: node.name, placeOf };
      if (value.includes('${')) checkPlaceholder(setting, variables, app.snapshot, report);
      checkSecret(setting, report);
    });
    for (const { path, variable } of blankKeys(node, merged, app.snapshot, variables)) {
      const setting = { path, owner: node.name, placeOf };
      if (variable) reportBlankVariable(setting, variable, app.snapshot, report);
      else {
        const message = `"${formatPath(path)}" of "${node.name}" is blank, and the node has no other key. Write \${env:NAME} here, and put the key in .env.`;
        report('key-blank', placeOf(path), message, { setup: true });
      }
    }
    if (!addon) continue;
    for (const { path, meant } of misspeltSettings(node.property, addon.api.property, addon.defaults)) {
      const message = `"${formatPath(path)}" of "${node.name}" is not a setting that ${addon.name} declares, so it may be ignored. Did you mean "${meant}"?`;
      const at = placeOf(path);
      const to = { ...at, path: [...at.path.slice(0, -1), meant] };
      report('setting-misspelt', at, message, {
        atKey: true,
        fixes: moveFix(`Change to "${meant}"`, app.snapshot, at, to),
      });
    }
    const spelling = (path: JsonPath): string | undefined => numberSpelling(app.snapshot, placeOf(path));
    for (const fault of checkValue(merged, addon.api.property, spelling)) {
      const message = `"${formatPath(fault.path)}" of "${node.name}" ${fault.reason}`;
      report('node-property', placeOf(fault.path), message, faultDetails(fault, addon, merged, node));
    }
  }
}

/** The free keys of the root property.json: an app's own properties, or the defaults of an addon opened by itself. */
export function checkAppProperties(app: App, variables: ReadonlySet<string>, report: Report): void {
  const { [app.generation.rootKey]: _own, ...free } = asObject(valueIn(app.snapshot, PROPERTY)) ?? {};
  const placeOf = (path: JsonPath): Place => ({ file: PROPERTY, path: [...path] });
  const manifest = asObject(valueIn(app.snapshot, MANIFEST));
  forEachLeaf(free, (value, path) => {
    if (typeof value !== 'string' || value === '') return;
    const setting = { value, path, owner: app.name, placeOf };
    if (manifest?.type === 'extension') checkPlaceholder(setting, variables, app.snapshot, report);
    checkSecret(setting, report);
  });
  const spelling = (path: JsonPath): string | undefined => numberSpelling(app.snapshot, placeOf(path));
  for (const { path, reason, missing } of checkValue(free, readBlock(asObject(manifest?.api) ?? {}), spelling)) {
    // A node may yet supply what the defaults lack, and the schema has already refused null.
    if (missing || valueAt(free, path) === null) continue;
    report('node-property', placeOf(path), `"${formatPath(path)}" of "${app.name}" ${reason}`);
  }
}

/** Tells where a merged setting is written. One that is written nowhere belongs on the node. */
function placeOfSetting(node: ExtensionNode, addon: Addon | undefined, path: JsonPath): Place {
  const inherited = addon && valueAt(node.property, path) === undefined && valueAt(addon.defaults, path) !== undefined;
  if (inherited) return { file: joinKey(addon.folder, PROPERTY), path: [...path] };
  return settingPlace(node, path);
}

function faultDetails({ path, missing }: ValueFault, addon: Addon, merged: JsonObject, node: ExtensionNode): Details {
  // Merging interfaces makes TEN forget the top-level `required`.
  if (missing) return addon.importsInterfaces && path.length === 1 ? { severity: 'warning' } : {};
  const value = valueAt(merged, path);
  const written = typeof value === 'string' ? (parsePlaceholder(value)?.fallback ?? value) : value;
  const candidates: Json[] =
    typeof written !== 'string'
      ? [written ?? null, JSON.stringify(written)]
      : /^(?:true|false|-?(?:0|[1-9]\d{0,14})(?:\.\d+)?)$/.test(written)
        ? [JSON.parse(written)]
        : [];
  const fits = (candidate: Json): boolean =>
    checkValue(withLeaf(path, candidate), addon.api.property).every((fault) => fault.missing);
  const mended = typeof value === 'object' || isSecretPath(path) ? undefined : candidates.find(fits);
  if (mended === undefined) return {};
  return { fixes: [setFix(`Change to ${JSON.stringify(mended)}`, placeOfSetting(node, addon, path), mended)] };
}

/** Settings that hold nothing but one value. */
function withLeaf(path: JsonPath, leaf: Json): JsonObject {
  return (
    asObject(path.reduceRight<Json>((inner, step) => (typeof step === 'number' ? [inner] : { [step]: inner }), leaf)) ??
    {}
  );
}

interface Setting {
  value: string;
  path: JsonPath;
  owner: string;
  placeOf: (path: JsonPath) => Place;
}

function checkPlaceholder(
  { value, path, owner, placeOf }: Setting,
  variables: ReadonlySet<string>,
  snapshot: AppSnapshot,
  report: Report,
): void {
  const { envFile, blankVariables = [] } = snapshot;
  const subject = `"${formatPath(path)}" of "${owner}"`;
  const placeholder = parsePlaceholder(value);
  if (lacksScope(value) || hasUnknownScope(value)) {
    const variable = /^\$\{(?:env:)?(\w+)\}$/i.exec(value)?.[1];
    const mended = variable && formatPlaceholder({ variable });
    const fixes = mended ? [setFix(`Change to ${mended}`, placeOf(path), mended)] : undefined;
    const message = lacksScope(value)
      ? `${subject} looks like a placeholder, but has no scope. TEN leaves it as it is, and fills in no variable in the settings after it. If a variable is meant, write \${env:NAME}.`
      : `${subject} is a placeholder without the scope "env", the only one that TEN knows. Write \${env:NAME}.`;
    report('placeholder-invalid', placeOf(path), message, { fixes, ...(lacksScope(value) && { severity: 'warning' }) });
  } else if (placeholder ? placeholder.variable.includes('}') : /\$\{env:/.test(value)) {
    const outcome = placeholder ? 'which TEN takes for one variable with a strange name' : 'which TEN leaves as it is';
    const message = `${subject} has a placeholder inside a longer string, ${outcome}. Make the placeholder the whole value, and put the rest into the variable.`;
    report('placeholder-embedded', placeOf(path), message);
  } else if (placeholder && placeholder.fallback === undefined && !variables.has(placeholder.variable)) {
    const message = `${subject} needs the variable ${placeholder.variable}, which has no value, so TEN will exit at start-up. Set it in the environment or in ${envFile ?? 'a .env file'}, or give it a default.`;
    const cause = `The variable ${placeholder.variable} is not set. Set it in the environment or in ${envFile ?? 'a .env file'}.`;
    report('env-unset', placeOf(path), message, { setup: true, cause, variable: placeholder.variable });
  } else if (placeholder && placeholder.fallback === undefined && blankVariables.includes(placeholder.variable)) {
    if (!isSecretPath(path) && !isSecretKey(placeholder.variable)) return;
    reportBlankVariable({ path, owner, placeOf }, placeholder.variable, snapshot, report);
  }
}

function reportBlankVariable(
  { path, owner, placeOf }: Omit<Setting, 'value'>,
  variable: string,
  { envFile }: AppSnapshot,
  report: Report,
): void {
  const advice = `Give it a value in ${envFile ?? 'a .env file'}.`;
  const message = `"${formatPath(path)}" of "${owner}" needs a key, but the variable ${variable} is blank. ${advice}`;
  report('env-blank', placeOf(path), message, {
    setup: true,
    cause: `The key ${variable} is blank. ${advice}`,
    variable,
  });
}

/** This is what people write where a real key is to go. */
const STAND_IN =
  /^<.*>$|^\W*$|^\$[A-Z_]+$|^(?:your|my)[-_ ]|^(?:x+|none|null|todo|changeme|dummy|fake|empty)$|\$\{|\.(?:json|pem|key|crt)$/i;

/** A mere `key` may be any kind of key, so its value has to look the part. */
const PLAINLY_SECRET =
  /(?:api|access|private|app|subscription)[-_]?key|secret|token|pass|cert|credential|authorization/i;
const RANDOM_LOOKING = /^(?=.*\d)\S{8}|^sk[-_]|\S{20}/;

function checkSecret({ value, path, owner, placeOf }: Setting, report: Report): void {
  const placeholder = parsePlaceholder(value);
  const literal = placeholder ? (placeholder.fallback ?? '') : value;
  const key = path.findLast((step) => typeof step === 'string') ?? '';
  const plausible = (): boolean =>
    !STAND_IN.test(literal) && (PLAINLY_SECRET.test(key) || RANDOM_LOOKING.test(literal));
  if (!(isSecretKey(key) && plausible()) && !looksLikeSecret(literal)) return;
  const variable = placeholder?.variable ?? `${owner}_${key}`.toUpperCase().replace(/\W/g, '_');
  const mended = formatPlaceholder({ variable });
  const message = `"${formatPath(path)}" of "${owner}" holds what looks like a secret, which anyone who gets this file can read. Put it in .env as ${variable}, and write ${mended} here.`;
  report('secret-literal', placeOf(path), message, {
    fixes: [setFix(`Replace it with ${mended}`, placeOf(path), mended)],
  });
}
