import path from 'node:path';
import { pythonFiles, readText } from './python-source';

/** What a test suite uses without declaring it, since TEN's build image has it, and the sign that it does. */
const TEST_PACKAGES: [string, RegExp][] = [
  ['pytest-asyncio', /mark\.asyncio|pytest_asyncio/],
  ['pytest-mock', /\bmocker\b/],
  ['typing-extensions', /\btyping_extensions\b/],
];

/** One requirement or option a line, with included files read in and paths made absolute. */
function readRequirementsFile(file: string, reading: string[] = []): string[] | undefined {
  const text = reading.includes(file) ? '' : readText(file);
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
  const [, project = ''] = readText(file)?.match(/^\[project\][^\n]*\n([\s\S]*?)(?=^\[\[?[\w.-]+\]|(?![\s\S]))/m) ?? [];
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

export function testRequirementsOf(folder: string): string[] {
  const tests = path.join(folder, 'tests');
  const code = pythonFiles(tests).map(readText).join('\n');
  const used = TEST_PACKAGES.filter(([, sign]) => sign.test(code)).map(([name]) => name);
  return ['pytest', ...used, ...requirementsOf(tests)];
}

/** For showing. A URL may hold a password, so only names are given. */
export function packageNames(requirements: string[]): string[] {
  const names = requirements
    .filter((line) => !line.startsWith('-') || /^(-e|--editable)/.test(line))
    .map((line) => line.match(/^\w[\w.-]*(?=$|[\s[<>=!~;@(])/)?.[0] ?? path.basename(line).replace(/[?#@].*/, ''));
  return [...new Set(names)];
}
