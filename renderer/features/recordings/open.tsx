import { lazy, type ReactNode, Suspense } from 'react';
import { showPanel } from '../../core/dock';
import { select } from '../../core/document/selection';
import { useRun } from '../../core/run/store';
import { showScreen, useScreen } from '../../core/screen';
import { pickFile, Spinner } from '../../ui';
import { t } from './strings';

const LazyScreen = lazy(async () => ({ default: (await import('./recording-screen')).RecordingScreen }));

function RecordingScreen(): ReactNode {
  return (
    <Suspense>
      <LazyScreen />
    </Suspense>
  );
}

/** The file is read in the page, so the backend and the file system never see what it holds. */
export async function openRecording(dropped?: File): Promise<void> {
  const file = dropped ?? (await pickFile());
  if (!file) return;
  const { name } = file;
  const { checkRecordingSize, readRecording } = await import('../../../shared/recording/reader');
  checkRecordingSize(name, file.size);

  const before = useScreen.getState().Screen;
  showScreen(() => (
    <div className="empty">
      <Spinner label={t('opening', { name })} />
    </div>
  ));
  try {
    const yieldToBrowser = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
    const recording = await readRecording(name, new Uint8Array(await file.arrayBuffer()), yieldToBrowser);
    // The recording opens at the last turn that went wrong.
    const playhead = recording.overview.turns.findLast(({ diagnosis }) => diagnosis)?.end ?? recording.replay.duration;
    select({});
    useRun.setState({ recording: { ...recording, name }, playhead });
    showPanel('timeline');
    showScreen(RecordingScreen);
  } catch (error) {
    showScreen(before);
    throw error;
  }
}

export function closeRecording(): void {
  select({});
  showScreen(undefined);
  useRun.setState({ recording: undefined, playhead: 0 });
}
