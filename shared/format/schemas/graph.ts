import { MESSAGE_KINDS } from '../../model/api';
import type { Generation } from '../../model/app';
import { FLOW_KEYS } from '../generation';
import {
  about,
  closed,
  constrained,
  exactlyOne,
  flag,
  has,
  identifier,
  importUri,
  keyIs,
  listOf,
  matching,
  never,
  oneOfWords,
  ref,
  type Schema,
  someOf,
  text,
  when,
} from './parts';

export type Spelling = Pick<Generation, 'rootKey' | 'nestedGraphs'>;

const STEP = String.raw`[A-Za-z_][A-Za-z0-9_]*(\[\d+\])*`;

const rule = constrained(
  closed(
    {
      path: about(
        'The property to write, or "ten.name" to rename the message.',
        matching(`^${STEP}(\\.${STEP})*$`, 'Write a path such as user.tags[0].'),
      ),
      conversion_mode: oneOfWords('fixed_value', 'from_original'),
      value: about('What "fixed_value" writes.', { type: ['string', 'number', 'boolean'] }),
      original_path: about('The property that "from_original" copies.', text),
    },
    'path',
    'conversion_mode',
  ),
  when(keyIs('conversion_mode', 'fixed_value'), has('value')),
  when(keyIs('conversion_mode', 'from_original'), has('original_path')),
  never(
    has('value', 'original_path'),
    'Keep "value" for fixed_value, or "original_path" for from_original, but not both.',
  ),
);

const conversion = closed(
  {
    type: oneOfWords('per_property'),
    rules: about('Applied in order.', someOf(ref('rule'))),
    keep_original: about('Start from the properties of the original, not from none.', flag),

    result: about("Converts a command's reply on its way back.", ref('conversion')),
  },
  'type',
  'rules',
);

const filter = when(
  has('and'),
  closed({ and: someOf(ref('filter')) }),
  when(
    has('or'),
    closed({ or: someOf(ref('filter')) }),
    closed(
      {
        field: { type: 'string', examples: ['name', 'type', 'addon', 'app'] },
        operator: about('"regex" searches anywhere in the field.', oneOfWords('exact', 'regex')),
        value: text,
      },
      'field',
      'operator',
      'value',
    ),
  ),
);

/** A setting is any JSON but null, at any depth. */
const value: Schema = {
  type: ['string', 'number', 'boolean', 'array', 'object'],
  items: ref('value'),
  additionalProperties: ref('value'),
};

const settings: Schema = { type: 'object', additionalProperties: ref('value') };

/** Gives the keys of a graph body as one generation spells them, and the definitions that they refer to. */
export function bodySchemas({
  rootKey,
  nestedGraphs,
}: Spelling): Record<'keys' | 'definitions', Record<string, Schema>> {
  const early = rootKey !== 'ten' && !nestedGraphs;
  const name = early ? text : identifier;
  const app = about("The app's URI. Either every extension has one, or none has.", text);
  const group: Record<string, Schema> = nestedGraphs ? {} : { extension_group: text };
  const common = { type: {}, name: about('Unique in the graph.', name) };
  const subgraphKeys = { ...common, property: about('Values for the exposed properties.', settings) };
  const nodeTypes: Record<string, Schema> = {
    extension: closed(
      {
        ...common,
        addon: about('The package that this node is an instance of.', name),
        extension_group: about('Extensions of one group share a thread.', name),
        app,
        property: about("Settings, merged over the addon's defaults.", settings),
      },
      'addon',
    ),
    subgraph: nestedGraphs
      ? closed({ ...subgraphKeys, graph: closed({ import_uri: importUri }, 'import_uri') }, 'graph')
      : constrained(
          closed({ ...subgraphKeys, import_uri: importUri, source_uri: importUri }),
          exactlyOne('import_uri', 'source_uri'),
        ),
    selector: closed({ ...common, filter: ref('filter') }, 'filter'),
    ...(early && { extension_group: closed({ ...common, addon: name, app, property: settings }, 'addon') }),
  };
  const node = constrained(
    { ...has('type', 'name'), properties: { type: oneOfWords(...Object.keys(nodeTypes)) } },
    ...Object.entries(nodeTypes).map(([type, schema]) => when(keyIs('type', type), schema)),
  );

  // Subgraph members were addressed as `subgraph:member` for a while.
  const address = { extension: nestedGraphs ? name : text, subgraph: name, selector: name, app, ...group };
  const oneNode = exactlyOne('extension', 'subgraph', 'selector');
  const appOnExtension = when(
    has('app'),
    never({ anyOf: [has('subgraph'), has('selector')] }, 'Remove "app", which goes with "extension" only.'),
  );
  const dest = constrained(
    closed({
      ...address,
      msg_conversion: early ? { type: 'object' } : ref('conversion'),
      ...(early && { cmd_conversions: { type: 'array' } }),
    }),
    oneNode,
    appOnExtension,
    never(has('selector', 'msg_conversion'), 'A selector takes no "msg_conversion". Wire each extension by itself.'),
  );
  const flow = constrained(
    closed({
      name: about('The message.', name),
      names: about('Several messages that take the same way.', listOf(name)),
      dest: about('The owner sends the message to these.', someOf(dest)),
      source: about(
        'The owner receives the message from these.',
        someOf(constrained(closed(address), oneNode, appOnExtension)),
      ),
    }),
    when({ not: has('names') }, has('name')),
    exactlyOne('dest', 'source'),
    when(has('names'), {
      properties: {
        dest: {
          items: never(
            has('msg_conversion'),
            'A flow with "names" takes no "msg_conversion". Write one flow for each name.',
          ),
        },
      },
    }),
  );
  const kinds = early ? [...FLOW_KEYS.keys()] : MESSAGE_KINDS;
  const exposing = (keys: Record<string, Schema>): Schema =>
    listOf(
      constrained(
        closed({ ...keys, extension: name, subgraph: name }, ...Object.keys(keys)),
        exactlyOne('extension', 'subgraph'),
      ),
    );

  const keys = {
    nodes: listOf(node),
    connections: listOf(
      constrained(closed({ ...address, ...Object.fromEntries(kinds.map((kind) => [kind, ref('flows')])) }), oneNode),
    ),
    exposed_messages: about(
      'The messages that a graph which imports this one may wire.',
      exposing({ type: oneOfWords(...MESSAGE_KINDS.flatMap((kind) => [`${kind}_in`, `${kind}_out`])), name }),
    ),
    exposed_properties: about('The properties that a graph which imports this one may set.', exposing({ name })),
  };
  return { keys, definitions: { rule, conversion, filter, value, flows: listOf(flow) } };
}
