import { createHash } from 'node:crypto';
import type { SavedTrials } from '../../shared/contract/trials';
import type { App } from '../../shared/model/app';
import { type JsonPath, jsonEqual, valueAt } from '../../shared/model/json';
import type { Variables } from '../../shared/model/variables';
import { createRedactor } from '../../shared/trace/redact';
import { candidateFor } from '../../shared/trials/candidates';
import type { Candidate } from '../../shared/trials/model';
import { type Stored, stored } from '../platform/stored';
import { leavesOf, withLeaves } from './settings';

export const NO_RESULTS: SavedTrials = { conformance: [], comparison: null, scenarios: [], earlier: [] };

/** No secret is stored. One that came from the app's own settings is taken from there again. */
interface SavedCandidate extends Candidate {
  fromApp: JsonPath[];
}

function fileOf<Value>(app: App, what: string, initial: Value): Stored<Value> {
  const id = createHash('sha256').update(app.snapshot.root).digest('hex').slice(0, 16);
  return stored(`trials/${id}.${what}.json`, 1, initial);
}

function voicesFile(app: App): Stored<{ chosen?: SavedCandidate[] }> {
  return fileOf(app, 'voices', {});
}

export function saveChosenVoices(app: App, variables: Variables, candidates: Candidate[]): void {
  const redactor = createRedactor(app, variables);
  const chosen = candidates.map(({ addon, property }): SavedCandidate => {
    redactor.learn(property);
    const masked = redactor.settings(property);
    const inApp = candidateFor(app, addon).property;
    const fromApp = leavesOf(property)
      .filter(({ path, value }) => !jsonEqual(valueAt(masked, path), value) && jsonEqual(valueAt(inApp, path), value))
      .map(({ path }) => path);
    return { addon, property: masked, fromApp };
  });
  voicesFile(app).update(() => ({ chosen }));
}

/** Gives null if the user has never chosen voices for this app. */
export function loadChosenVoices(app: App): Candidate[] | null {
  const { chosen } = voicesFile(app).read();
  if (!chosen) return null;
  return chosen.map(({ addon, property, fromApp }) => {
    const inApp = candidateFor(app, addon).property;
    const secrets = fromApp.map((path) => ({ path, value: valueAt(inApp, path) ?? '' }));
    return { addon, property: withLeaves(property, secrets) };
  });
}

/** Copies results, and converts the `pcm` of every clip in them. */
function mapClips(value: unknown, convert: (pcm: never) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapClips(item, convert));
  if (typeof value !== 'object' || value === null) return value;
  const isClip = 'bytesPerSample' in value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      isClip && key === 'pcm' ? convert(item as never) : mapClips(item, convert),
    ]),
  );
}

export function saveResults(app: App, results: SavedTrials): void {
  fileOf<unknown>(app, 'results', {}).update(() =>
    mapClips(results, (pcm: Uint8Array) => Buffer.from(pcm).toString('base64')),
  );
}

export function loadResults(app: App): SavedTrials {
  const saved = mapClips(
    fileOf(app, 'results', {}).read(),
    (pcm: string) => new Uint8Array(Buffer.from(pcm, 'base64')),
  );
  return { ...NO_RESULTS, ...(saved as Partial<SavedTrials>) };
}
