import { graphsPlace } from '../../format/generation';
import { hasFlatBlocks } from '../../format/read-api';
import { UserError } from '../../model/errors';
import { isRemote, MANIFEST, PROPERTY } from '../../model/file-key';
import { asObject } from '../../model/json';
import { inside } from '../../model/report';
import { belongsToApp } from '../../model/snapshot';
import type { Draft } from '../draft';
import { objectsIn } from '../flows';
import { freeName } from '../lookup';
import { nestMembers } from '../text/json-text';
import { upgradeBody, upgradeImport } from '../upgrade/body';
import { upgradeManifest } from '../upgrade/manifest';

const GRAPHS = { file: PROPERTY, path: ['ten', 'predefined_graphs'] };
const BODY_KEYS = ['nodes', 'connections', 'exposed_messages', 'exposed_properties', 'import_uri'];

function upgradeRoot(draft: Draft): void {
  const { snapshot, generation } = draft.app;
  const old = { file: PROPERTY, path: [generation.rootKey] };
  if (generation.rootKey !== 'ten' && draft.value(old) !== undefined) {
    if (draft.value({ file: PROPERTY, path: ['ten'] }) !== undefined) {
      throw new UserError(`${PROPERTY} has both "ten" and "${generation.rootKey}". Merge them in the source first.`);
    }
    draft.renameKeys([[old, 'ten']]);
  }
  const graphs = graphsPlace(snapshot, generation.rootKey);
  if (graphs.file === MANIFEST) {
    draft.set(GRAPHS, draft.source(graphs) ?? '[]');
    draft.remove([graphs]);
  }
}

function upgradeEntries(draft: Draft): void {
  const root = { file: PROPERTY, path: ['ten'] };
  const entries = objectsIn(draft.value(root), 'predefined_graphs', root);
  const taken = new Set(entries.map(({ value }) => String(value.name)));
  for (const { place, value } of entries) {
    const valid = String(value.name)
      .replace(/\W/g, '_')
      .replace(/^(?=\d)/, '_');
    if (valid !== String(value.name)) {
      const name = freeName(valid, taken);
      taken.add(name);
      draft.replaceStrings([[inside(place, 'name'), name]]);
      draft.warn(
        'Graph names may now hold only letters, digits and underscores. Whatever starts a renamed graph needs its new name.',
      );
    }
    upgradeImport(draft, place);
    if (value.graph === undefined) draft.rewrite(PROPERTY, (text) => nestMembers(text, place.path, BODY_KEYS, 'graph'));
    upgradeBody(draft, inside(place, 'graph'));
  }
}

function warnOfWhatIsLeft(draft: Draft): void {
  const { addons, generation } = draft.original;
  const old = [...addons.values()]
    .filter(belongsToApp)
    .filter(({ folder }) => hasFlatBlocks(asObject(draft.value({ file: `${folder}/${MANIFEST}`, path: [] }))?.api));
  if (old.length > 0)
    draft.warn(
      `Addons are not changed. ${old.length} of them, such as "${old[0]?.name}", need a newer release for today's TEN.`,
    );
  if (generation.packagesFolder !== 'ten_packages') {
    draft.warn(`Today's TEN looks for addons in ten_packages. Rename the folder ${generation.packagesFolder}.`);
  }
  if (generation.rootKey !== 'ten')
    draft.warn(
      `The versions in ${MANIFEST} are not changed. Raise those of TEN's own packages, then run "tman install".`,
    );
}

/** Respells the app's own files. Every node, edge and setting stays. */
export function upgrade(draft: Draft): string {
  upgradeRoot(draft);
  upgradeEntries(draft);
  for (const [file, kind] of draft.app.imports) {
    if (kind === 'graph' && !isRemote(file)) upgradeBody(draft, { file, path: [] });
  }
  upgradeManifest(draft);
  warnOfWhatIsLeft(draft);
  return 'Upgrade to the current format';
}
