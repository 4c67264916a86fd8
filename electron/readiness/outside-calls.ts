import path from 'node:path';
import { tokenize } from '../../shared/format/code/tokens';
import type { Addon, App } from '../../shared/model/app';
import { forEachLeaf, type JsonObject } from '../../shared/model/json';
import { resolvePlaceholders } from '../../shared/model/placeholders';
import type { Variables } from '../../shared/model/variables';
import { packageNames, requirementsOf } from '../hosts/python/requirements';
import { readSource } from '../hosts/python/source';
import { listFiles } from '../workspace/addon-code';

const ADDRESS = /^(?:https?|wss?|grpcs?):\/\/([\w.-]+|\[[\da-f:]+\])/i;
const LOCAL =
  /^(localhost|127\.|0\.0\.0\.0|\[::1?\]|10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|host\.docker\.internal$|[^.]+$)|\.local$/i;
const IMPORT = /^[ \t]*(?:from|import)[ \t]+(\w+)/gm;
const CLIENT =
  /^(aiohttp|httpx|requests|websockets?|grpc|urllib3?|openai|anthropic|boto3|aioboto3|google|azure|dashscope)$/;
const SCRIPT_CLIENT = /\bfetch\(|\bnew WebSocket\(|['"](node:https?|axios|undici|ws|openai)['"]/;
/** Packages that an addon may well need without calling anyone. */
const OFFLINE =
  /^(pydantic|numpy|scipy|pillow|pytest.*|typing.extensions|torch.*|.*whisper.*|onnx.*|soundfile|aiofiles)$/i;
const DEMANDS_KEY =
  /\b\w*(key|token|secret|credentials?)\b[^\n]{0,30}\b(required|missing|not (set|provided|configured)|empty)\b|\b(missing|required)\b[^\n]{0,30}key/i;

/** This is what reading an addon's settings and code tells of the services that it calls. Nothing is run. */
export interface OutsideCalls {
  /** The hosts on the internet that it names. */
  hosts: string[];
  /** The network clients and vendors' packages that it imports. */
  clients: string[];
  /** Its settings point it at this machine or this network. */
  local: boolean;
  /** Its code has a message for a missing key. */
  demandsKey: boolean;
}

export function outsideCalls(app: App, addon: Addon, settings: JsonObject, variables: Variables): OutsideCalls {
  const folder = path.resolve(app.snapshot.root, addon.folder);
  const python = addon.language === 'python';
  const texts = listFiles(folder)
    .filter((file) => (python ? /\.py$/ : /^(?!(build|dist|tools)\/).*\.[cm]?[jt]s$/).test(file))
    .map((file) => readSource(path.join(folder, file)) ?? '');
  const strings = texts.flatMap((text) =>
    tokenize(text, python ? 'python' : 'script').flatMap(({ kind, text }) =>
      kind === 'string' || kind === 'other' ? text : [],
    ),
  );

  const configured: string[] = [];
  const keys = new Set<string>();
  forEachLeaf(
    resolvePlaceholders(settings, variables, () => ''),
    (value, at) => {
      configured.push(...hostIn(String(value)));
      for (const step of at) keys.add(String(step).split('_')[0] ?? '');
    },
  );
  const required = packageNames(requirementsOf(folder)).filter((name) => !OFFLINE.test(name));
  const isVendors = (module: string): boolean =>
    required.some((name) => name.toLowerCase().split(/[-_]/)[0] === module.split('_')[0]) ||
    (module.length > 4 && keys.has(module));
  const imported = python
    ? texts.flatMap((text) => Array.from(text.matchAll(IMPORT), ([, module = '']) => module))
    : [];
  const clients = imported.filter((module) => CLIENT.test(module) || isVendors(module));
  if (!python)
    clients.push(...texts.flatMap((text) => SCRIPT_CLIENT.exec(text)?.[0].replace(/\W*(new )?([\w:]+).*/, '$2') ?? []));
  return {
    hosts: [...new Set([...configured, ...strings.flatMap(hostIn)])].filter((host) => !LOCAL.test(host)),
    clients: [...new Set(clients)],
    local: configured.length > 0 && configured.every((host) => LOCAL.test(host)),
    demandsKey: strings.some((text) => text.length < 200 && DEMANDS_KEY.test(text)),
  };
}

function hostIn(text: string): string[] {
  const host = ADDRESS.exec(text)?.[1];
  return host ? [host] : [];
}
