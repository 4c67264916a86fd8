import type { AppSnapshot, FileKey } from '../../../shared/model/snapshot';

export function textOf(snapshot: AppSnapshot, file: FileKey): string | undefined {
  const source = snapshot.files[file];
  return source?.status === 'read' ? source.text : undefined;
}
