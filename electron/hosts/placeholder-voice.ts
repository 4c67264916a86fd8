import path from 'node:path';
import type { SoundFinding } from '../../shared/audio/judge-sound';
import type { App } from '../../shared/model/app';
import { readSourceFile } from '../workspace/source-file';

const VENDOR_FILES = ['vendor.py', 'src/vendor.ts'];
/** The vendor files in `addons/templates` say this of their placeholder. */
const MARK = 'Hums one note for each word.';

/** Gives a finding's message. If the tone is the hum of a new TTS extension, it also says where the real voice goes. */
export function explainFinding(app: App, addon: string, { kind, message }: SoundFinding): string {
  const folder = app.addons.get(addon)?.folder;
  if (kind !== 'tone' || folder === undefined) return message;
  const file = VENDOR_FILES.map((name) => `${folder}/${name}`).find((each) => {
    const source = readSourceFile(path.resolve(app.snapshot.root, each));
    return source.status === 'read' && source.text.includes(MARK);
  });
  if (!file) return message;
  return `${message} It is the placeholder hum of a new extension. Put the call to your speech service in ${file}.`;
}
