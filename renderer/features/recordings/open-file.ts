import type { App } from '../../../shared/model/app';
import { checkRecordingSize, looksLikeRecording, readRecording } from '../../../shared/recording/reader';
import { readLog } from '../../../shared/ten-log/read-log';
import { createRedactor } from '../../../shared/trace/redact';
import { toast } from '../../ui';
import { showRecording, showSession } from './open';
import { useOpening } from './opening-screen';
import { t } from './strings';

/** The window draws and answers between slices, so one must not take long to read. */
const SLICE_BYTES = 1024 * 1024;

async function* slicesOf(file: File, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += SLICE_BYTES) {
    useOpening.setState({ share: at / file.size });
    const slice = new Uint8Array(await file.slice(at, at + SLICE_BYTES).arrayBuffer());
    signal.throwIfAborted();
    yield slice;
  }
}

export async function readRecordingInPage(
  name: string,
  file: Blob,
  signal?: AbortSignal,
): ReturnType<typeof readRecording> {
  checkRecordingSize(name, file.size);
  return readRecording(name, new Uint8Array(await file.arrayBuffer()), async () => {
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
  });
}

/** Reads a recording or a log, whichever the file is, and shows it. */
export async function openFile(file: File, app: App | undefined, signal: AbortSignal): Promise<void> {
  const { name } = file;
  if (looksLikeRecording(new Uint8Array(await file.slice(0, 4096).arrayBuffer()))) {
    return showRecording(await readRecordingInPage(name, file, signal), name);
  }
  const log = await readLog(name, slicesOf(file, signal), { app, maskKnown: app && createRedactor(app, {}).known });
  signal.throwIfAborted();
  const { sessions, findings } = log;
  const session =
    sessions.find((each) => each.findings.some(({ line }) => line === findings[0]?.line)) ??
    sessions.find(({ recording }) => recording.overview.turns.length > 0) ??
    sessions.find(({ pid }) => pid) ??
    sessions[0];
  if (app && !sessions.some(({ onGivenGraph }) => onGivenGraph)) toast(t('notItsGraph'), { tone: 'danger' });
  if (session) showSession({ file, log, session, app });
}
