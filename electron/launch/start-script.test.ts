import { expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { readStartScript } from './start-script';

const GO = { 'main.go': 'flag.StringVar(&cfg.PropertyFilePath, "property", "", "")' };

test.each([
  ['hands its arguments to a Go main', true, 'exec bin/main "$@"', GO],
  ['keeps its arguments from a Go main', false, 'exec bin/main', GO],
  ['names a property file of its own', false, 'exec bin/main --property other.json', GO],
  ['starts a program without the flag', false, 'exec node app.js "$@"', { 'app.js': 'use(process.argv, a.property)' }],
  [
    'starts a program beside it',
    true,
    'exec node "$(dirname "$0")/app.js" "$@"',
    { 'scripts/app.js': 'process.argv.findIndex((a) => /^--?property$/.test(a))' },
  ],
  [
    'goes through a second script',
    true,
    'exec ./tools/env.sh "$@"',
    { 'tools/env.sh': 'python3 $ROOT/app/run.py "$@"', 'app/run.py': 'p.add_argument("--property"); p.parse_args()' },
  ],
])('a start script that %s takes a property file: %s', async (_what, takesPropertyFile, script, files) => {
  const root = writeFiles({ 'scripts/start.sh': script, ...files });
  expect(await readStartScript(root, 'scripts/start.sh')).toMatchObject({ takesPropertyFile });
});
