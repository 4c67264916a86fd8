import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Addon } from '../../../shared/model/app';
import { errorMessage } from '../../../shared/model/errors';
import { addNode } from '../../canvas/actions/add-node';
import { canEdit } from '../../canvas/actions/editing';
import { backendQuery } from '../../core/backend/queries';
import { currentApp } from '../../core/document/store';
import {
  Badge,
  Banner,
  Button,
  Dialog,
  KindMark,
  Markdown,
  RoleIcon,
  roleLabel,
  Spinner,
  showError,
  showModal,
} from '../../ui';
import { t } from './strings';

const LANGUAGES = { nodejs: 'Node.js', python: 'Python', go: 'Go', cpp: 'C++' };

export function showAddon(name: string): void {
  const { addons } = currentApp();
  const addon = addons.get(name);
  if (!addon) return;
  showModal<boolean>((done) => <AddonDetails addon={addon} done={done} />)
    .then((add) => (add ? addNode(name) : undefined))
    .catch(showError);
}

function AddonDetails({ addon, done }: { addon: Addon; done(add?: boolean): void }): ReactNode {
  const { name, description, role, version, language, origin, api, broken } = addon;
  const extras = useQuery(backendQuery('workspace.addonExtras', { addon: name }));
  return (
    <Dialog
      title={name}
      description={description}
      size="medium"
      onClose={() => done()}
      footer={
        <Button variant="primary" icon={Plus} autoFocus disabled={!canEdit()} onClick={() => done(true)}>
          {t('addToGraph')}
        </Button>
      }
    >
      <div className="row">
        <Badge>
          <RoleIcon role={role} size={12} />
          {roleLabel(role)}
        </Badge>
        {language !== 'unknown' && <Badge>{LANGUAGES[language]}</Badge>}
        {version && <Badge>{version}</Badge>}
        {origin === 'bundled' && <Badge tone="accent">{t('bundled')}</Badge>}
        {origin === 'library' && <Badge tone="info">{t('borrowed')}</Badge>}
      </div>
      {broken && <Banner tone="danger">{broken}</Banner>}
      <div className="addon-messages">
        {(['in', 'out'] as const).map((direction) => {
          const messages = api.messages.filter((message) => message.direction === direction);
          return (
            <div key={direction}>
              <h3 className="section-title">{t(direction)}</h3>
              {messages.map(({ kind, name }) => (
                <p key={`${kind} ${name}`} className="row">
                  <KindMark kind={kind} size={9} />
                  <span className="truncate">{name}</span>
                </p>
              ))}
              {messages.length === 0 && <p className="muted">{t('noneDeclared')}</p>}
            </div>
          );
        })}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard. */}
      <article className="addon-readme" aria-label="README" tabIndex={0}>
        {extras.isPending && <Spinner label={t('loading')} />}
        {extras.error && <p className="field-error">{errorMessage(extras.error)}</p>}
        {extras.data?.readme ? (
          <Markdown text={extras.data.readme} />
        ) : (
          extras.data && <p className="muted">{t('noReadme')}</p>
        )}
      </article>
    </Dialog>
  );
}
