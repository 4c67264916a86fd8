import {
  closed,
  type Era,
  exactVersion,
  listOf,
  matching,
  oneOfWords,
  open,
  PACKAGE_TYPES,
  platforms,
  type Schema,
  someOf,
  text,
} from './parts';

export function lockSchema(era: Era): Schema {
  const today = era === 'today';
  const types = [...PACKAGE_TYPES.filter((type) => type !== 'app'), ...(today ? [] : ['extension_group'])];
  const identity = { type: oneOfWords(...types), name: { type: 'string' } };
  const locked = open(
    {
      ...identity,
      version: exactVersion,
      hash: matching('^[0-9a-f]{64}$', 'Run "tman install" to write the hash again.'),
      dependencies: { ...someOf(open(identity, 'type', 'name')), uniqueItems: true },
      supports: platforms,
      path: text,
    },
    'type',
    'name',
    'version',
    'hash',
  );
  const keys = { version: { type: 'integer', minimum: 1 }, packages: { ...listOf(locked), uniqueItems: true } };
  return today ? closed(keys, 'version', 'packages') : open(keys);
}
