import path from 'node:path';
import { pythonFiles, reachableCode, readCode, readSource } from './source';

const imports = (module: string): RegExp => new RegExp(`^\\s*(from|import) ${module}\\b`, 'm');

/**
 * TEN installs every addon's packages together, so many use a common one without declaring it.
 * Each comes with the sign, in code, that it is used.
 */
const OFTEN_UNDECLARED: [string, RegExp][] = [
  ...[
    'aiohttp',
    'certifi',
    'fastapi',
    'httpx',
    'numpy',
    'openai',
    'plivo',
    'pydantic',
    'requests',
    'telnyx',
    'twilio',
    'uvicorn',
    'websockets',
  ].map((name): [string, RegExp] => [name, imports(name)]),
  ['h2', /\bhttp2\s*=\s*True/],
  ['python-multipart', /\brequest\.form\(/],
  ['pillow', imports('PIL')],
  ['typing-extensions', imports('typing_extensions')],
  ['pytest-asyncio', /mark\.asyncio|pytest_asyncio/],
  ['pytest-mock', /\bmocker\b/],
];

/** One requirement or option a line, with included files read in and paths made absolute. */
function readRequirementsFile(file: string, reading: string[] = []): string[] | undefined {
  const text = reading.includes(file) ? '' : readSource(file);
  const absolute = (relative: string): string => path.resolve(path.dirname(file), relative);
  return text
    ?.replaceAll('\\\n', ' ')
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean)
    .flatMap((line) => {
      const [, included] = line.match(/^(?:-r|--requirement)[\s=]*(.+)/) ?? [];
      if (included) return readRequirementsFile(absolute(included), [...reading, file]) ?? [`-r ${absolute(included)}`];
      const [, option = '', target] = line.match(/^(-[ce]\s+|--(?:constraint|editable)[\s=]+)([^:]+)$/) ?? [];
      if (target) return [option + absolute(target)];
      const [, lead = '', local] = line.match(/^(-f\s+|--find-links[\s=]+)?(\.\.?(?:[\\/].*)?)$/) ?? [];
      return [local ? lead + absolute(local) : line];
    });
}

function readProjectDependencies(file: string): string[] {
  const [, project = ''] =
    readSource(file)?.match(/^\[project\][^\n]*\n([\s\S]*?)(?=^\[\[?[\w.-]+\]|(?![\s\S]))/m) ?? [];
  const [, list = ''] = project.match(/^dependencies\s*=\s*\[((?:"(?:\\.|[^"\\])*"|'[^']*'|#.*|[\s,])*)\]/m) ?? [];
  return [...list.matchAll(/"((?:\\.|[^"\\])*)"|'([^']*)'|#.*/g)].flatMap(
    ([, double, single]) => double?.replace(/\\(.)/g, '$1') ?? single ?? [],
  );
}

/** A package's `requirements.txt`, which is what TEN installs, or else the dependencies in its `pyproject.toml`. */
export function requirementsOf(folder: string): string[] {
  return (
    readRequirementsFile(path.join(folder, 'requirements.txt')) ??
    readProjectDependencies(path.join(folder, 'pyproject.toml'))
  );
}

function withUndeclared(declared: string[], code: string[]): string[] {
  const names = packageNames(declared).map((name) => name.toLowerCase().replaceAll('_', '-'));
  const used = OFTEN_UNDECLARED.filter(([name, sign]) => !names.includes(name) && code.some((text) => sign.test(text)));
  return [...declared, ...used.map(([name]) => name)];
}

export function addonRequirementsOf(folder: string): string[] {
  return withUndeclared(requirementsOf(folder), reachableCode(folder));
}

export function testRequirementsOf(folder: string): string[] {
  const tests = path.join(folder, 'tests');
  const code = pythonFiles(tests).flatMap((file) => readCode(file) ?? []);
  return withUndeclared(['pytest', ...requirementsOf(tests)], code);
}

/** Gives only the packages' names for showing, because a URL may hold a password. */
export function packageNames(requirements: string[]): string[] {
  const names = requirements
    .filter((line) => !line.startsWith('-') || /^(-e|--editable)/.test(line))
    .map((line) => line.match(/^\w[\w.-]*(?=$|[\s[<>=!~;@(])/)?.[0] ?? path.basename(line).replace(/[?#@].*/, ''));
  return [...new Set(names)];
}
