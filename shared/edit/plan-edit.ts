import type { App } from '../model/app';
import type { Edit, EditPlan } from '../model/edit';
import { Draft } from './draft';
import type { EditOf } from './lookup';
import { addDependency } from './ops/add-dependency';
import { addNode } from './ops/add-node';
import { connect } from './ops/connect';
import { createGraph } from './ops/create-graph';
import { deleteGraph } from './ops/delete-graph';
import { disconnect } from './ops/disconnect';
import { duplicateGraph } from './ops/duplicate-graph';
import { expose } from './ops/expose';
import { extractSubgraph } from './ops/extract-subgraph';
import { paste } from './ops/paste';
import { removeNodes } from './ops/remove-nodes';
import { renameGraph } from './ops/rename-graph';
import { renameNode } from './ops/rename-node';
import { replaceNode } from './ops/replace-node';
import { setAutoStart } from './ops/set-auto-start';
import { setConversion } from './ops/set-conversion';
import { setJson } from './ops/set-json';
import { setProperty } from './ops/set-property';
import { strictJson } from './ops/strict-json';
import { upgrade } from './ops/upgrade';

/** Each operation changes the draft and returns the name of its undo step. */
const OPS: { [Op in Edit['op']]: (draft: Draft, edit: EditOf<Op>) => string } = {
  'add-node': addNode,
  'remove-nodes': removeNodes,
  'rename-node': renameNode,
  'replace-node': replaceNode,
  'set-property': setProperty,
  connect,
  disconnect,
  'set-conversion': setConversion,
  expose,
  paste,
  'extract-subgraph': extractSubgraph,
  'create-graph': createGraph,
  'duplicate-graph': duplicateGraph,
  'rename-graph': renameGraph,
  'delete-graph': deleteGraph,
  'set-auto-start': setAutoStart,
  'add-dependency': addDependency,
  upgrade,
  'strict-json': strictJson,
  'set-json': setJson,
  batch(draft, { label, edits }) {
    for (const edit of edits) perform(draft, edit);
    return label;
  },
};

function perform(draft: Draft, edit: Edit): string {
  return (OPS[edit.op] as (draft: Draft, edit: Edit) => string)(draft, edit);
}

/** Gives the text edits that carry out an edit. It changes nothing itself, and throws a `UserError` to refuse. */
export function planEdit(app: App, edit: Edit): EditPlan {
  const draft = new Draft(app);
  const label = perform(draft, edit);
  const { warnings, added } = draft;
  return { label, changes: draft.changes(), warnings, ...(added.length > 0 && { added }) };
}
