import { readApp } from '../format/read-app';
import type { App } from '../model/app';
import type { Edit } from '../model/edit';
import { applyChanges } from './apply';
import { planEdit } from './plan-edit';

/** Gives the app as it would be after some edits. No file is written. */
export function edited(app: App, edits: Edit[]): App {
  return readApp(applyChanges(app.snapshot, planEdit(app, { op: 'batch', label: '', edits }).changes));
}
