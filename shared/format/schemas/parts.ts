/**
 * The schemas follow JSON Schema draft 7. Monaco shows `errorMessage` and `patternErrorMessage` too, as the checker
 * does.
 */
export type Schema = { [keyword: string]: unknown };

export const text: Schema = { type: 'string', minLength: 1 };
export const flag: Schema = { type: 'boolean' };

export function matching(pattern: string, patternErrorMessage: string): Schema {
  return { type: 'string', pattern, patternErrorMessage };
}

export const identifier = matching(
  '^[A-Za-z_][A-Za-z0-9_]*$',
  'Use only letters, digits and underscores, and do not start with a digit.',
);

const RELEASE_TAIL = String.raw`(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?(\+[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?`;
const NUMBER = String.raw`\d+`;
export const exactVersion = matching(
  `^${NUMBER}(\\.${NUMBER}){2}${RELEASE_TAIL}$`,
  'Write a full version, such as 1.0.0.',
);
export const versionRange = matching(
  `^([~^=]|[<>]=?)?${NUMBER}(\\.${NUMBER}){0,2}${RELEASE_TAIL}$`,
  'Write one version with at most one operator, such as 0.11 or >=1.2.0.',
);

export function about(description: string, schema: Schema): Schema {
  return { ...schema, description };
}

export function oneOfWords(...words: string[]): Schema {
  return { enum: words };
}

export function open(properties: Record<string, Schema>, ...required: string[]): Schema {
  return { type: 'object', properties, required };
}

export function closed(properties: Record<string, Schema>, ...required: string[]): Schema {
  return { ...open(properties, ...required), additionalProperties: false };
}

export function listOf(items: Schema): Schema {
  return { type: 'array', items };
}

export function someOf(items: Schema): Schema {
  return { type: 'array', items, minItems: 1 };
}

export function mapOf(key: Schema, value: Schema): Schema {
  return { type: 'object', propertyNames: key, additionalProperties: value };
}

export function ref(name: string): Schema {
  return { $ref: `#/definitions/${name}` };
}

/** Choosing a branch by a test, unlike `anyOf`, gives the errors of that one branch only. */
export function when(test: Schema, met: Schema, otherwise?: Schema): Schema {
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  return { if: test, then: met, ...(otherwise && { else: otherwise }) };
}

export function has(...keys: string[]): Schema {
  return { type: 'object', required: keys };
}

export function keyIs(key: string, value: string): Schema {
  return { ...has(key), properties: { [key]: { const: value } } };
}

export function constrained(schema: Schema, ...rules: Schema[]): Schema {
  return { ...schema, allOf: rules };
}

export function exactlyOne(...keys: string[]): Schema {
  const list = keys.map((key) => `"${key}"`);
  return {
    oneOf: keys.map((key) => ({ required: [key] })),
    errorMessage: `Give it exactly one of ${list.slice(0, -1).join(', ')} and ${list.at(-1)}.`,
  };
}

export function never(test: Schema, errorMessage: string): Schema {
  return { not: test, errorMessage };
}

export const PACKAGE_TYPES = ['app', 'extension', 'system', 'protocol', 'addon_loader'];

export const platforms = about(
  'The platforms that the package runs on.',
  listOf(open({ os: oneOfWords('linux', 'win', 'mac'), arch: oneOfWords('x86', 'x64', 'arm', 'arm64') })),
);

export const importUri = about('A relative path, or a file, http or https URL.', text);

/**
 * A manifest's era is `first` before 0.4, and `flat` until 0.10.16, while a `property` mapped names straight to types.
 */
export type Era = 'first' | 'flat' | 'today';
