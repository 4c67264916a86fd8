import { create } from 'zustand';
import { locate, parseDocument, type Span } from '../../../shared/model/json-text/document';
import type { FileKey } from '../../../shared/model/snapshot';
import { showPanel } from '../../core/dock';
import { currentApp } from '../../core/document/store';
import { textOf } from '../../core/document/text';
import type { SourceSpot } from '../../core/services';
import { toast } from '../../ui';
import { offsetAt } from './offsets';
import { t } from './strings';

export const SOURCE_PANEL = 'source';

interface SourceView {
  file: FileKey;
  /** The editor scrolls to this span and marks it, and then clears the request. */
  request?: { span: Span; focus: boolean };
}

export const useSourceView = create<SourceView>(() => ({ file: 'property.json' }));

/**
 * Turns the source view to a spot, whether or not the view is on show. Returns false for a file that it cannot show.
 */
export function pointSourceAt(spot: SourceSpot, focus: boolean): boolean {
  const { snapshot } = currentApp();
  if (!snapshot.files[spot.file]) return false;
  const text = textOf(snapshot, spot.file) ?? '';
  const span =
    'path' in spot
      ? locate(parseDocument(text), spot.path).span
      : (spot.span ?? { offset: offsetAt(text, spot.line, spot.column), length: 0 });
  useSourceView.setState({ file: spot.file, request: { span, focus } });
  return true;
}

export function revealSource(spot: SourceSpot): void {
  if (pointSourceAt(spot, true)) showPanel(SOURCE_PANEL);
  else toast(t('notShown', { file: 'line' in spot ? `${spot.file}:${spot.line}` : spot.file }));
}
