// Lists what programs can rely on in a built checkout, one fact a line, so that a later one can be compared with it.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { writeProbeApp } from './probe-app';

export function commandLine(checkout: string, args: string[], env: Record<string, string> = {}) {
  return execa(process.execPath, [path.join(checkout, 'bin/patchbay.js'), ...args], { reject: false, env });
}

export async function serve(checkout: string, app: string, env?: Record<string, string>) {
  const server = commandLine(checkout, ['serve', '--base-dir', app, '--port', '0'], env);
  const [url] = await once(createInterface(server.stdout!), 'line');
  return { server, url: new URL(url) };
}

export async function commandFacts(checkout: string) {
  const help = async (...words: string[]) => (await commandLine(checkout, [...words, '--help'])).stdout;
  const top = await help();
  const commands = [...top.split('Commands:')[1]!.matchAll(/^ {2}(?!help)([a-z]+)/gm)].map(([, name]) => name!);
  const facts = top.includes('--version') ? ['patchbay --version'] : [];
  for (const command of commands) {
    const text = await help(command);
    const usage = text.split('\n')[0]!.match(/<\S+>/g) ?? [];
    facts.push(`patchbay ${command} needs ${usage.length} arguments`);
    for (const option of (text.split('Options:')[1] ?? '').split(/\n {2}(?=-)/)) {
      const [, flag, value] = /(--[\w-]+)( <\S+>)?/.exec(option) ?? [];
      if (!flag) continue;
      facts.push(`patchbay ${command} ${flag}${value ? (value.includes('...') ? ' VALUE...' : ' VALUE') : ''}`);
      const choices = /choices:([^)]*?)(?:default|\))/.exec(option)?.[1]?.match(/\w+/g) ?? [];
      facts.push(...choices.map((choice) => `patchbay ${command} ${flag} ${choice}`));
    }
    const operations = /^ {2}op +([\w,\s]+?)\n {2}words/m.exec(text)?.[1]?.match(/\w+/g) ?? [];
    facts.push(...operations.map((operation) => `patchbay ${command} ${operation}`));
  }
  return facts;
}

/** What extensions put in a payload is theirs, so only that there is one counts. */
function fieldsOf(value: unknown, at: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${at}[]`));
  if (typeof value !== 'object' || value === null || at.endsWith('.property')) return [`${at}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${at}.${key}`));
}

export async function outputFacts(checkout: string) {
  const app = writeProbeApp();
  const trace = path.join(app, 'trace.jsonl');
  const facts: string[] = [];
  for (const [name, ...words] of [['check', '--json'], ['graph'], ['trial', '--json', '--addon', 'broken_voice']]) {
    const { stdout, exitCode } = await commandLine(checkout, [name!, app, ...words]);
    facts.push(`${name} exits with ${exitCode}`, ...fieldsOf(JSON.parse(stdout), `${name} prints `));
  }
  await commandLine(checkout, ['run', app, '--graph', 'main', '--stand-in', 'spare', '--trace', trace]);
  for (const line of readFileSync(trace, 'utf8').trim().split('\n')) {
    facts.push(...fieldsOf(JSON.parse(line), 'run --trace writes '));
  }
  return facts;
}

export async function routeFacts(checkout: string) {
  const { server, url } = await serve(checkout, writeProbeApp());
  const document: any = await fetch(new URL('/api/designer/v1/openapi.json', url))
    .then((response) => response.json())
    .finally(() => server.kill());
  await server;

  /** A body may not come to need a field, and a reply may not stop promising one. */
  function schemaFacts(schema: any, at: string, side: 'takes' | 'gives', seen: string[] = []): string[] {
    if (!schema || seen.includes(schema.$ref)) return [];
    const inner = (part: any, place = at) => schemaFacts(part, place, side, seen);
    if (schema.$ref) {
      return schemaFacts(document.components.schemas[schema.$ref.split('/').pop()], at, side, [...seen, schema.$ref]);
    }
    const types = [schema.type ?? []].flat().filter((type) => !['object', 'array', 'null'].includes(type));
    const required: string[] = schema.required ?? [];
    return [
      ...types.map((type) => `${at}: ${type}`),
      ...(side === 'takes' && schema.properties ? [`${at} needs only (${required.toSorted().join(' ')})`] : []),
      ...(side === 'gives' ? required.map((key) => `${at}.${key} always`) : []),
      ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...(schema.allOf ?? [])].flatMap((part) => inner(part)),
      ...inner(schema.items, `${at}[]`),
      ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) => inner(part, `${at}.${key}`)),
    ];
  }

  const schemaIn = (message: any) => message?.content['application/json'].schema;
  return [
    ...document.servers.map((prefix: any) => `routes are under ${prefix.url}`),
    ...Object.entries<any>(document.paths).flatMap(([route, methods]) =>
      Object.entries<any>(methods).flatMap(([method, { requestBody, responses }]) => {
        const name = `${method.toUpperCase()} ${route}`;
        return [
          name,
          ...schemaFacts(schemaIn(requestBody), `${name} takes `, 'takes'),
          ...schemaFacts(schemaIn(responses[200]), `${name} gives `, 'gives'),
        ];
      }),
    ),
  ];
}

export const FACT_LISTS = { commands: commandFacts, outputs: outputFacts, routes: routeFacts };
