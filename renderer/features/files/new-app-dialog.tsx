import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { REALTIME_ADDON } from '../../../shared/edit/templates';
import { call } from '../../core/backend/client';
import { getPreference, setPreference } from '../../core/backend/preferences';
import { backendQuery } from '../../core/backend/queries';
import { runCommand } from '../../core/commands';
import { chooseFolder } from '../../forms/folder-picker';
import { Banner, Button, Dialog, Field, Input, showModal } from '../../ui';
import { askToLeave } from './save';
import { t } from './strings';

const TEMPLATES = ['cascade', 'realtime', 'empty'] as const;
const LOCATION = 'files.newAppLocation';

export function newApp(): Promise<unknown> {
  return showModal((done) => <NewAppDialog done={done} />);
}

function NewAppDialog({ done }: { done(): void }): ReactNode {
  const form = useId();
  const [name, setName] = useState('my_agent');
  const [template, setTemplate] = useState<(typeof TEMPLATES)[number]>('cascade');
  const [chosen, setChosen] = useState(getPreference<string>(LOCATION));
  const home = useQuery(backendQuery('workspace.listFolder', {}));
  const library = useQuery({ ...backendQuery('library.list'), enabled: template === 'realtime' });
  const lacksModel = library.data?.folders.every(({ addons }) => !addons.includes(REALTIME_ADDON));
  // An app does not belong inside another.
  const location = chosen ?? (home.data?.isApp ? home.data.parent : home.data?.path) ?? '';
  const validName = /^[A-Za-z][\w-]*$/.test(name);

  const create = useMutation({
    async mutationFn() {
      const leaving = await askToLeave();
      if (!leaving) return;
      await call('workspace.create', { path: `${location.trim()}/${name}`, template, ...leaving });
      setPreference(LOCATION, location);
      done();
    },
  });
  const browse = async (): Promise<void> => {
    setChosen((await chooseFolder({ title: t('locationTitle'), start: location || undefined })) ?? chosen);
  };

  return (
    <Dialog
      title={t('newAppTitle')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button
            variant="primary"
            type="submit"
            form={form}
            disabled={!validName || !location.trim()}
            busy={create.isPending}
          >
            {t('create')}
          </Button>
        </>
      }
    >
      <form
        id={form}
        className="new-app"
        onSubmit={(event) => {
          event.preventDefault();
          create.mutate();
        }}
      >
        <Field label={t('name')} error={name && !validName ? t('badName') : undefined}>
          <Input value={name} aria-invalid={!validName} onChange={(event) => setName(event.target.value)} />
        </Field>
        <div className="new-app-location">
          <Field label={t('location')}>
            <Input
              className="mono"
              readOnly={chosen === undefined && home.isPending}
              value={location}
              onChange={(event) => setChosen(event.target.value)}
            />
          </Field>
          <Button onClick={browse}>{t('browse')}</Button>
        </div>
        <fieldset className="new-app-templates">
          <legend className="field-label">{t('template')}</legend>
          {TEMPLATES.map((id) => (
            <label key={id}>
              <input type="radio" name="template" checked={id === template} onChange={() => setTemplate(id)} />
              <span className="field-label">{t(id)}</span> <span className="muted">{t(`${id}Hint`)}</span>
            </label>
          ))}
        </fieldset>
      </form>
      {template === 'realtime' && lacksModel && (
        <Banner
          tone="neutral"
          actions={
            <Button size="small" onClick={() => runCommand('library.open')}>
              {t('library')}
            </Button>
          }
        >
          {t('realtimeNeeds', { addon: REALTIME_ADDON })}
        </Banner>
      )}
      {create.error && <Banner tone="danger">{create.error.message}</Banner>}
    </Dialog>
  );
}
