import { lazy, type ReactNode, Suspense } from 'react';
import { create } from 'zustand';
import type { App } from '../../../shared/model/app';
import type { Recording } from '../../../shared/recording/reader';
import type { Log, LogSession } from '../../../shared/ten-log/read-log';
import { showPanel } from '../../core/dock';
import { select } from '../../core/document/selection';
import { useRun } from '../../core/run/store';
import { showScreen, useScreen } from '../../core/screen';
import { pickFile } from '../../ui';
import { OpeningScreen, useOpening } from './opening-screen';

/** This is the log that is open. The panels show one of its sessions, as a recording. */
export const useLog = create<{ opened?: { file: File; log: Log; session: LogSession; app?: App } }>(() => ({}));

const LazyScreen = lazy(async () => ({ default: (await import('./recording-screen')).RecordingScreen }));

function RecordingScreen(): ReactNode {
  return (
    <Suspense>
      <LazyScreen />
    </Suspense>
  );
}

/** A recording opens at the last turn that went wrong. */
export function showRecording(recording: Recording, name: string): void {
  const playhead = recording.overview.turns.findLast(({ diagnosis }) => diagnosis)?.end ?? recording.replay.duration;
  select({});
  useLog.setState({ opened: undefined });
  useRun.setState({ recording: { ...recording, name }, playhead });
  showPanel('timeline');
  showScreen(RecordingScreen);
}

export function showSession(opened: { file: File; log: Log; session: LogSession; app?: App }): void {
  const { recording, findings } = opened.session;
  showRecording(recording, opened.file.name);
  useLog.setState({ opened });
  if (recording.overview.turns.length === 0) showPanel('logs');
  if (findings.length > 0) useRun.setState({ playhead: recording.replay.duration });
}

/**
 * Opens a recording or a log, which `app` may have written. The file is read in the page, so the backend and the file
 * system never see what it holds.
 */
export async function openRecording(given?: File, app?: App): Promise<void> {
  const file = given ?? (await pickFile());
  if (!file) return;
  const { openFile } = await import('./open-file');
  const earlier = useOpening.getState().opening;
  const before = earlier ? earlier.before : useScreen.getState().Screen;
  earlier?.abort.abort();
  const opening = { name: file.name, abort: new AbortController(), before };
  useOpening.setState({ opening, share: undefined });
  showScreen(OpeningScreen);
  try {
    await openFile(file, app, opening.abort.signal);
  } catch (error) {
    if (useOpening.getState().opening === opening) showScreen(before);
    if (!opening.abort.signal.aborted) throw error;
  } finally {
    if (useOpening.getState().opening === opening) useOpening.setState({ opening: undefined });
  }
}

export function closeRecording(): void {
  select({});
  showScreen(undefined);
  useLog.setState({ opened: undefined });
  useRun.setState({ recording: undefined, playhead: 0 });
}
