import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { edited } from '../../shared/edit/edited';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { loadApp } from '../workspace/load';
import { writeTexts } from '../workspace/save';
import { changedApp, inlineEdits, requireText } from './property-file';
import type { NodeChange } from './session';

/**
 * The agent server starts only graphs that property.json holds, and reads it at each start. So a changed copy of the
 * graph is put there for as long as `use` takes, and then the file gets its own bytes back.
 */
export async function withTrialGraph(
  { snapshot }: App,
  graph: string,
  changes: NodeChange[],
  use: (name: string) => Promise<void>,
): Promise<void> {
  const file = path.join(snapshot.root, 'property.json');
  const name = `patchbay_trial_${randomBytes(4).toString('hex')}`;
  const saved = await loadApp(snapshot.root);
  const changed = changedApp(edited(saved, [{ op: 'duplicate-graph', graph, name }]), name, changes);
  const text = requireText(
    edited(changed, [{ op: 'set-auto-start', graph: name, autoStart: false }, ...inlineEdits(changed, name)]),
  );

  writeTexts(snapshot.root, [{ file, text }], [[file, requireText(saved)]]);
  const failure = await use(name).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  if (requireText(await loadApp(snapshot.root)) !== text) {
    throw new UserError(`${file} changed meanwhile, so it was left as it is. Delete the graph ${name} from it.`);
  }
  writeTexts(snapshot.root, [{ file, text: requireText(saved) }], [[file, text]]);
  if (failure) throw failure.error;
}
