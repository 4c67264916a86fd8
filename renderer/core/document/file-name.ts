import { diskKey, type FileKey } from '../../../shared/model/snapshot';
import { useDocument } from './store';

/** Gives the name to show for a file. A property file is keyed as `property.json` whatever it is called on disk. */
export function shownName(file: FileKey): string {
  const { app } = useDocument.getState();
  return app ? diskKey(app.snapshot, file) : file;
}
