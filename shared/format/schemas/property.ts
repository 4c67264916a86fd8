import { bodySchemas, type Spelling } from './graph';
import {
  about,
  closed,
  constrained,
  flag,
  has,
  identifier,
  importUri,
  listOf,
  matching,
  never,
  ref,
  type Schema,
  text,
  when,
} from './parts';
import { logLevelNumber, runtimeKeys } from './runtime';

const TODAY: Spelling = { rootKey: 'ten', nestedGraphs: true };

/** Gives the schema for the property.json of an app or an addon, in one generation's spelling. */
export function propertySchema(spelling: Spelling = TODAY): Schema {
  const { keys, definitions } = bodySchemas(spelling);
  const flags = {
    auto_start: about('Start the graph with the app.', flag),
    singleton: about('Run at most one instance, which is addressed by name.', flag),
    sync_stop_before_deinit: about('Let every extension stop before any is torn down.', flag),
  };
  const body = constrained(
    closed({ import_uri: importUri, ...keys }),
    when(
      has('import_uri'),
      never(
        { anyOf: Object.keys(keys).map((key) => has(key)) },
        'Keep either "import_uri" or the graph\'s content, not both.',
      ),
    ),
  );
  const entry = spelling.nestedGraphs
    ? closed({ name: about('Unique in this file.', identifier), ...flags, graph: body }, 'name')
    : closed({ name: text, ...flags, import_uri: importUri, source_uri: importUri, ...keys }, 'name');
  const uri = matching(
    '^[A-Za-z][A-Za-z0-9+.-]*:\\S*$',
    'Write a URI such as msgpack://127.0.0.1:8001/, or remove the key.',
  );
  return {
    type: 'object',
    properties: {
      [spelling.rootKey]: about("TEN's own settings.", {
        type: 'object',
        properties: {
          uri: about('The address at which other apps reach this one.', spelling.nestedGraphs ? uri : text),
          predefined_graphs: about('The graphs that this app can start.', listOf(entry)),
          log: { type: 'object' },
          log_level: logLevelNumber,
          log_file: text,
          path_check_interval: { type: 'integer' },
          long_running_mode: flag,
          one_event_loop_per_engine: flag,
          ...(spelling.rootKey === 'ten' && spelling.nestedGraphs && runtimeKeys),
        },
      }),
    },
    additionalProperties: ref('value'),
    definitions,
  };
}

/**
 * Gives the schema for a graph in a file of its own. TEN does not hold those to any, so this one serves editors only.
 */
export function graphFileSchema(spelling: Spelling = TODAY): Schema {
  const { keys, definitions } = bodySchemas(spelling);
  return { type: 'object', properties: keys, definitions };
}
