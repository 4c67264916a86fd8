import { formatPath } from '../../model/json';
import type { Draft } from '../draft';
import type { EditOf } from '../lookup';

export function setJson(draft: Draft, { file, path, value }: EditOf<'set-json'>): string {
  if (value === undefined) draft.remove([{ file, path }]);
  else draft.update({ file, path }, value);
  return `${value === undefined ? 'Remove' : 'Set'} ${formatPath(path.slice(-2)) || file}`;
}
