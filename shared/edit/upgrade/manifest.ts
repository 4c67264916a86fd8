import { blockHolders, isFlatBlock } from '../../format/read-api';
import { MANIFEST } from '../../model/file-key';
import { asObject } from '../../model/json';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { objectsIn } from '../flows';
import { nestMembers } from '../text/json-text';

const ROOT = { file: MANIFEST, path: [] };

function upgradeBlocks(draft: Draft): void {
  const api = inside(ROOT, 'api');
  for (const { holder, path } of blockHolders(draft.value(api)).filter(({ holder }) => isFlatBlock(holder.property))) {
    const block = inside(api, ...path, 'property');
    draft.rewrite(MANIFEST, (text) =>
      nestMembers(text, block.path, Object.keys(asObject(holder.property) ?? {}), 'properties'),
    );
    const sibling = inside(api, ...path, 'required');
    if (Array.isArray(holder.required) && holder.required.length > 0)
      draft.set(inside(block, 'required'), draft.source(sibling) ?? '[]');
    draft.remove([sibling]);
  }
}

function upgradeTexts(draft: Draft): void {
  for (const place of ['description', 'display_name'].map((key) => inside(ROOT, key))) {
    const value = draft.value(place);
    const texts = typeof value === 'string' ? { 'en-US': value } : asObject(value);
    if (!texts || texts.locales) continue;
    const locales = Object.fromEntries(Object.entries(texts).map(([locale, content]) => [locale, { content }]));
    draft.set(place, JSON.stringify({ locales }));
  }
}

export function upgradeManifest(draft: Draft): void {
  upgradeBlocks(draft);
  upgradeTexts(draft);
  const groups = objectsIn(draft.value(ROOT), 'dependencies', ROOT).filter(
    ({ value }) => value.type === 'extension_group',
  );
  draft.remove(groups.map(({ place }) => place));
  // The first releases named the app's language here, and today's manifest has no such key.
  if (draft.value(inside(ROOT, 'language')) !== undefined) draft.remove([inside(ROOT, 'language')]);
}
