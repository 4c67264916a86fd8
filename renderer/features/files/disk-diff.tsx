import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { FileKey } from '../../../shared/model/snapshot';
import { backendQuery } from '../../core/backend/queries';
import { shownName } from '../../core/document/file-name';
import { useDocument } from '../../core/document/store';
import { textOf } from '../../core/document/text';
import { Banner, Spinner } from '../../ui';
import { FileDiff } from './file-diff';
import { t } from './strings';

/** Shows how the unsaved text of `files` differs from what is on disk. */
export function DiskDiff({ files }: { files: FileKey[] }): ReactNode {
  const snapshot = useDocument(({ app }) => app?.snapshot);
  const { data, error } = useQuery(backendQuery('workspace.diskTexts'));
  if (error) return <Banner tone="danger">{error.message}</Banner>;
  if (!data || !snapshot) return <Spinner label={t('loading')} />;
  if (files.length === 0) return <p className="muted">{t('noChanges')}</p>;
  return files.map((file) => (
    <FileDiff key={file} file={shownName(file)} before={data[file]} after={textOf(snapshot, file) ?? ''} />
  ));
}
