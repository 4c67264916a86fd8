import { useQuery } from '@tanstack/react-query';
import { Library, PackagePlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { PACKAGE_REQUEST } from '../../../shared/contract/launch';
import { belongsToApp } from '../../../shared/model/snapshot';
import { backendQuery } from '../../core/backend/queries';
import { runCommand } from '../../core/commands';
import { useDocument } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { Button, showError } from '../../ui';
import { t } from './strings';

/** Offers the ways to addons that the palette lacks: the library, and the registry for a name that was searched. */
export function MoreAddons({ query }: { query: string }): ReactNode {
  const installable = useDocument(
    ({ app }) => !!app && !app.snapshot.lone && PACKAGE_REQUEST.test(query) && !belongsToApp(app.addons.get(query)),
  );
  const { data } = useQuery({ ...backendQuery('launch.scripts'), enabled: installable });
  return (
    <div className="palette-more">
      {installable && data && !data.getTman && (
        <Button
          variant="ghost"
          size="small"
          icon={PackagePlus}
          onClick={() => invoke('library.install', query).catch(showError)}
        >
          <span className="truncate">{t('install', { name: query })}</span>
        </Button>
      )}
      <Button variant="ghost" size="small" icon={Library} onClick={() => runCommand('library.open')}>
        {t('more')}
      </Button>
    </div>
  );
}
