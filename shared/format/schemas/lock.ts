import {
  closed,
  exactVersion,
  has,
  identifier,
  listOf,
  matching,
  oneOfWords,
  PACKAGE_TYPES,
  platforms,
  type Schema,
  someOf,
  text,
} from './parts';

export function lockSchema(early = false): Schema {
  const identity = {
    type: oneOfWords(...PACKAGE_TYPES, ...(early ? ['extension_group'] : [])),
    name: early ? text : identifier,
  };
  const locked = {
    ...has('type', 'name', 'version', 'hash'),
    properties: {
      ...identity,
      version: exactVersion,
      hash: matching('^[0-9a-f]{64}$', 'Run "tman install" to write the hash again.'),
      dependencies: { ...someOf(closed(identity, 'type', 'name')), uniqueItems: true },
      supports: platforms,
      path: text,
    },
  };
  return {
    ...has('version'),
    properties: { version: { type: 'integer', minimum: 1 }, packages: { ...listOf(locked), uniqueItems: true } },
  };
}
