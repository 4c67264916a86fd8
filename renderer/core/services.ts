import type { KeylessPlan, Lack } from '../../shared/contract/readiness';
import type { Place } from '../../shared/model/app';
import type { JsonObject } from '../../shared/model/json';
import type { Span } from '../../shared/model/json-text/document';
import type { FileKey } from '../../shared/model/snapshot';

export type SourceSpot = Place | { file: FileKey; line: number; column: number; span?: Span };

export interface TrialRequest {
  addons: string[];
  /** A node of the graph on the canvas. Its addon is tried with its settings. */
  node?: string;
  /** Settings by addon, which take the place of those that the app has. */
  settings?: Record<string, JsonObject>;
}

/** One feature may ask these of another, through `invoke`. The feature named before the dot provides the service. */
export interface Services {
  /** Opens the source view with the cursor at a part of the model, or at a problem. */
  'source.reveal'(spot: SourceSpot): void;
  /** Offers another addon for a node of the shown graph. A running node is swapped live, and any other is edited. */
  'replace.open'(request: { node: string; addon?: string }): Promise<void>;
  /** Shows a file that was dropped on the window and is none of an app's: a recording or a log. */
  'recordings.open'(file: File): Promise<void>;
  /** Offers to install a package from TEN's registry, starting from this name. */
  'library.install'(name: string): Promise<void>;
  /** Puts addons on trial and shows the panel. Nothing runs until the user says so. */
  'trials.open'(request: TrialRequest): void;
  /** Shows a graph's checklist if anything is lacking, or if `always` is set. Resolves to undefined on cancel. */
  'readiness.ensureGraph'(graph: string, always?: boolean): Promise<KeylessPlan | undefined>;
  /** Shows an addon's checklist if it lacks something that `matters`. Resolves to false on cancel. */
  'readiness.ensureAddon'(addon: string, property?: JsonObject, matters?: (lack: Lack) => boolean): Promise<boolean>;
}
