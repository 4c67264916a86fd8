import { checkFiles } from '../../shared/check/files';
import type { App } from '../../shared/model/app';
import { PROPERTY } from '../../shared/model/file-key';
import type { Problem } from '../../shared/model/problem';
import { createReport } from '../../shared/model/report';
import type { HiddenFault } from '../../shared/model/run-events';

const found = new WeakMap<App, HiddenFault[]>();

/** The embedded runner reads past much that makes TEN refuse the whole of property.json. This gives the first such thing. */
export function fileRefusal(app: App): HiddenFault[] {
  const known = found.get(app);
  const source = app.snapshot.files[PROPERTY];
  if (known || !source || !app.generation.current) return known ?? [];
  const problems: Problem[] = [];
  checkFiles(
    { ...app, snapshot: { ...app.snapshot, files: { [PROPERTY]: source } } },
    createReport(app.snapshot, problems),
  );
  const faults = problems
    .filter(({ severity, rule }) => severity === 'error' || rule === 'file-encoding')
    .slice(0, 1)
    .map(
      ({ file, line, column, message }): HiddenFault => ({
        fault: 'file-refused',
        place: `${file}:${line}:${column}`,
        error: message.replace(/\.$/, ''),
      }),
    );
  found.set(app, faults);
  return faults;
}
