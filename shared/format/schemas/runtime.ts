import {
  about,
  closed,
  constrained,
  flag,
  keyIs,
  mapOf,
  matching,
  oneOfWords,
  open,
  type Schema,
  someOf,
  text,
  when,
} from './parts';

const anyText: Schema = { type: 'string' };

export const logLevelNumber: Schema = { enum: [1, 2, 3, 4, 5, 6] };

const encryption = closed({ enabled: flag, algorithm: oneOfWords('AES-CTR'), params: { type: 'object' } });

const collector = {
  endpoint: text,
  protocol: oneOfWords('grpc', 'http'),
  headers: mapOf(matching('^[A-Za-z0-9_-]+$', 'Use only letters, digits, hyphens and underscores.'), anyText),
  service_name: text,
};

/** An object whose `type` says what its `config` may hold. */
function oneOfKinds(configs: Record<string, Schema>, ...required: string[]): Schema {
  return constrained(
    closed({ type: oneOfWords(...Object.keys(configs)), config: { type: 'object' } }, 'type', ...required),
    ...Object.entries(configs).map(([kind, config]) => when(keyIs('type', kind), open({ config }))),
  );
}

const matcher = closed({ level: oneOfWords('off', 'debug', 'info', 'warn', 'error'), category: text });
const handler = closed(
  {
    matchers: about('The lines that this handler takes.', someOf(matcher)),
    formatter: closed({ type: oneOfWords('plain', 'json'), colored: flag }, 'type'),
    emitter: oneOfKinds(
      {
        console: closed({ stream: oneOfWords('stdout', 'stderr'), encryption }, 'stream'),
        file: closed({ path: text, encryption }, 'path'),
        otlp: closed(collector, 'endpoint'),
      },
      'config',
    ),
  },
  'matchers',
  'formatter',
  'emitter',
);

const exporter = oneOfKinds({
  prometheus: closed({
    endpoint: matching('^[^:]+:[0-9]+$', 'Write a host and a port, such as 0.0.0.0:9464.'),
    path: matching('^/', 'Start the path with a slash.'),
    service_name: text,
  }),
  otlp: closed(collector),
  console: closed({}),
});

const microseconds: Schema = { type: 'integer' };

/** The keys under `ten` that set up today's runtime. Earlier releases gave `log` other shapes. */
export const runtimeKeys: Record<string, Schema> = {
  log: about('Where the log goes, and in what form.', closed({ handlers: someOf(handler) })),
  deprecated_log: closed({ level: logLevelNumber, file: text, encryption }),
  addon: closed({ preload_all: flag }),
  services: closed({
    telemetry: closed({ enabled: flag, metrics: closed({ enabled: flag, exporter }) }),
    api: closed({ enabled: flag, host: anyText, port: { type: 'integer', minimum: 1, maximum: 65_535 } }),
  }),
  path_timeout: about('How long a command may stay unanswered, in microseconds.', {
    type: ['integer', 'object'],
    properties: { in_path: microseconds, out_path: microseconds },
  }),
};
