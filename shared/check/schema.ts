import { Ajv, type ErrorObject } from 'ajv';
import type { Schema } from '../format/schemas/parts';
import type { Place } from '../model/app';
import { asObject, formatPath, getOwn, type Json, type JsonPath, valueAt } from '../model/json';
import { nearMatch } from '../model/near-match';
import { type Details, inside, type Report, removeFix, setFix } from '../model/report';
import type { Rule } from '../model/rules';
import type { FileKey } from '../model/snapshot';

type Explanation = Details & { place: Place; message: string };

let ajv: Ajv | undefined;

/** Past this many, a file is of another kind altogether, and more would not help. */
const MOST_ERRORS = 1000;

/** Reports what is wrong, and tells whether all was well. */
export function checkSchema(schema: Schema, root: Json, file: FileKey, rule: Rule, report: Report): boolean {
  ajv ??= new Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    meta: false,
    validateSchema: false,
    messages: false,
    code: { optimize: false },
  });
  // Ajv keeps what it has compiled, by schema object.
  const validate = ajv.compile(schema);
  if (validate(root)) return true;
  const errors = (validate.errors ?? []).filter(
    ({ keyword, schemaPath }) => keyword !== 'if' && keyword !== 'propertyNames' && !schemaPath.includes('/oneOf/'),
  );
  const mistyped = new Set(errors.filter(({ keyword }) => keyword === 'type').map(({ instancePath }) => instancePath));
  for (const error of errors.slice(0, MOST_ERRORS)) {
    if (error.keyword !== 'type' && mistyped.has(error.instancePath)) continue;
    const { place, message, ...details } = explain(error, { file, path: pathOf(error.instancePath, root) });
    report(rule, place, message, details);
  }
  return false;
}

function pathOf(pointer: string, root: Json): JsonPath {
  const path: (string | number)[] = [];
  for (const step of pointer.split('/').slice(1)) {
    path.push(Array.isArray(valueAt(root, path)) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~'));
  }
  return path;
}

/** The last key of a path with any indexes after it: `"dest[0]"`. */
function subjectOf(path: JsonPath): string {
  const start = path.findLastIndex((step) => typeof step === 'string');
  return start < 0 ? 'The file' : `"${formatPath(path.slice(start))}"`;
}

const KINDS: Record<string, string> = {
  object: 'an object',
  array: 'an array',
  string: 'a string',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
};

function explain(error: ErrorObject, place: Place): Explanation {
  const { keyword, params, parentSchema = {}, propertyName } = error;
  const data = error.data as Json;
  const subject = subjectOf(place.path);
  const said = (message: string, details?: Details): Explanation => ({ place, message, ...details });
  if (propertyName !== undefined) {
    const message = `The key "${propertyName}" is not allowed in ${subject}. ${parentSchema.patternErrorMessage ?? 'Give it a name.'}`;
    return { place: inside(place, propertyName), message, atKey: true };
  }
  switch (keyword) {
    case 'additionalProperties':
      return explainUnknownKey(params.additionalProperty, Object.keys(parentSchema.properties ?? {}), place, data);
    case 'required':
      return said(`${subject} has no "${params.missingProperty}". Add it.`);
    case 'enum': {
      const near = typeof data === 'string' ? nearMatch(data, params.allowedValues) : undefined;
      const fixes = near ? [setFix(`Change to "${near}"`, place, near)] : undefined;
      return said(`${subject} has a value that TEN does not know. Use one of: ${params.allowedValues.join(', ')}.`, {
        fixes,
      });
    }
    case 'type': {
      if (data === null && place.path.length > 0) {
        return said(`${subject} is null, which TEN refuses. Remove it, or give it a value.`, {
          fixes: [removeFix(`Remove ${subject}`, place)],
        });
      }
      if (typeof data === 'string' && parentSchema.properties?.locales) {
        const fixes = [setFix('Make it English text', place, { locales: { 'en-US': { content: data } } })];
        return said(`${subject} must be localized text. Write {"locales": {"en-US": {"content": "…"}}}.`, { fixes });
      }
      const expected = [params.type].flat().map((type) => getOwn(KINDS, type) ?? type);
      return said(`${subject} must be ${expected.join(' or ')}. Change its value.`);
    }
    case 'pattern':
      return said(`${subject} is not spelt as TEN requires. ${parentSchema.patternErrorMessage}`);
    case 'minLength':
    case 'minItems':
    case 'minProperties':
      return said(`${subject} is empty, which TEN refuses. Fill it in, or remove it.`);
    case 'minimum':
      return said(`${subject} is too small. Make it at least ${params.limit}.`);
    case 'maximum':
      return said(`${subject} is too large. Make it at most ${params.limit}.`);
    case 'uniqueItems': {
      const repeat = inside(place, Math.max(params.i, params.j));
      const fixes = [removeFix('Remove the repeat', repeat)];
      return { place: repeat, message: `${subject} lists this item twice. Remove one.`, fixes };
    }
    default:
      return said(`${subject} has a form that TEN refuses. ${parentSchema.errorMessage}`);
  }
}

function explainUnknownKey(key: string, allowed: string[], holder: Place, data: Json): Explanation {
  const place = inside(holder, key);
  const object = asObject(data) ?? {};
  const near = nearMatch(
    key,
    allowed.filter((other) => !(other in object)),
  );
  const isOldBlock =
    allowed.includes('properties') && !allowed.includes('type') && asObject(object[key])?.type !== undefined;
  const isOldBody = allowed.includes('graph') && ['nodes', 'connections', 'import_uri'].includes(key);
  const start = `${subjectOf(holder.path)} may not have the key "${key}".`;
  if (isOldBlock || isOldBody) {
    const message = `${start} That is an earlier TEN's spelling: move it under "${isOldBody ? 'graph' : 'properties'}".`;
    return { place, message, atKey: true };
  }
  const advice = near ? `Did you mean "${near}"?` : `Remove it. The keys allowed here are ${allowed.join(', ')}.`;
  return {
    place,
    message: `${start} ${advice}`,
    atKey: true,
    fixes: near ? undefined : [removeFix(`Remove "${key}"`, place)],
  };
}
