import { MESSAGE_KINDS } from '../../model/api';
import { MESSAGE_LISTS } from '../read-api';
import {
  about,
  closed,
  constrained,
  type Era,
  exactlyOne,
  exactVersion,
  has,
  identifier,
  importUri,
  keyIs,
  listOf,
  mapOf,
  matching,
  never,
  oneOfWords,
  open,
  PACKAGE_TYPES,
  platforms,
  ref,
  type Schema,
  someOf,
  text,
  versionRange,
  when,
} from './parts';

const VALUE_TYPES = [
  'bool',
  'string',
  ...[8, 16, 32, 64].flatMap((bits) => [`int${bits}`, `uint${bits}`]),
  'float32',
  'float64',
  'array',
  'object',
  'buf',
  'ptr',
];

const localized = closed(
  {
    locales: {
      ...mapOf(
        matching('^[a-z]{2}(-[A-Z]{2})?$', 'Write a locale such as en or zh-CN.'),
        constrained(closed({ content: text, import_uri: importUri }), exactlyOne('content', 'import_uri')),
      ),
      minProperties: 1,
    },
  },
  'locales',
);

const fields = mapOf(identifier, ref('type'));
const required = about('The fields that must be present.', someOf({ type: 'string' }));

const goesWith = (type: string, key: string): Schema =>
  when(keyIs('type', type), has(key), never(has(key), `Remove "${key}", or make the type "${type}".`));

const type = constrained(
  closed(
    {
      type: oneOfWords(...VALUE_TYPES),
      description: when({ type: 'object' }, ref('localized'), { type: 'string' }),
      items: ref('type'),
      properties: fields,
      required,
    },
    'type',
  ),
  goesWith('array', 'items'),
  goesWith('object', 'properties'),
);

const block = closed({ properties: fields, required });

/** Arrays and objects did not always have to say what they hold. */
const earlyType = open({ type: oneOfWords(...VALUE_TYPES), items: ref('type'), properties: fields }, 'type');

/** A flat block maps names straight to types, so a `properties` in it is a type too. */
const looksNested = closed({
  properties: { not: open({ type: { type: 'string' } }, 'type') },
  required: { type: 'array' },
});

function apiSchemas(era: Era): { api: Schema; definitions: Record<string, Schema> } {
  const today = era === 'today';
  const message = { name: today ? identifier : text, property: ref('block') };
  const command = {
    today: closed(
      {
        ...message,
        result: closed({ property: closed({ properties: { ...fields, minProperties: 1 }, required }) }, 'property'),
      },
      'name',
    ),
    flat: closed(
      { ...message, required: { type: 'array' }, result: open({ property: ref('block') }, 'property') },
      'name',
    ),
    first: open(message, 'name'),
  }[era];
  const lists = today ? MESSAGE_KINDS.flatMap((kind) => [`${kind}_in`, `${kind}_out`]) : [...MESSAGE_LISTS.keys()];
  const keys = {
    property: about('The settings that the package takes.', ref('block')),
    interface: about(
      'Files whose api is merged into this one.',
      listOf(closed({ import_uri: importUri }, 'import_uri')),
    ),
    ...Object.fromEntries(lists.map((list) => [list, listOf(ref(list.startsWith('cmd') ? 'command' : 'message'))])),
  };
  return {
    api: today ? closed(keys) : open(keys),
    definitions: {
      type: today ? type : earlyType,
      block: today ? block : when(looksNested, block, fields),
      localized,
      command,
      message: open(message, 'name'),
    },
  };
}

export function manifestSchema(era: Era): Schema {
  const { api, definitions } = apiSchemas(era);
  const early = era !== 'today';
  const packageType = oneOfWords(...PACKAGE_TYPES, ...(early ? ['extension_group'] : []));
  const name = early ? text : identifier;
  const dependencies = listOf(
    when(
      has('path'),
      closed({ path: about('A package folder, relative to this manifest.', text) }),
      closed({ type: packageType, name, version: early ? text : versionRange }, 'type', 'name', 'version'),
    ),
  );
  const keys = { type: packageType, name, version: exactVersion, dependencies, dev_dependencies: dependencies, api };
  if (early) return { ...open(keys, 'type', 'name', 'version'), definitions };
  const manifest = closed(
    {
      ...keys,
      display_name: ref('localized'),
      description: ref('localized'),
      readme: ref('localized'),
      tags: listOf(matching('^(ten:)?[A-Za-z_][A-Za-z0-9_]*$', 'Use only letters, digits and underscores in a tag.')),
      scripts: about('Commands for "tman run".', mapOf(identifier, { type: 'string' })),
      package: closed({ include: listOf({ type: 'string' }) }),
      supports: platforms,
    },
    'type',
    'name',
    'version',
  );
  const appApi = when(keyIs('type', 'app'), { properties: { api: closed({ property: {} }) } });
  return { ...constrained(manifest, appApi), definitions };
}

export function interfaceSchema(era: Era): Schema {
  const { api, definitions } = apiSchemas(era);
  return { ...api, definitions };
}
