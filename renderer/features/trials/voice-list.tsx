import { Plus, Settings2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { App } from '../../../shared/model/app';
import type { JsonObject } from '../../../shared/model/json';
import { candidateFor } from '../../../shared/trials/candidates';
import { describeSettings } from '../../../shared/trials/labels';
import type { Candidate } from '../../../shared/trials/model';
import { useSelection } from '../../core/document/selection';
import { ValueForm } from '../../forms/value-form';
import { Button, Dialog, IconButton, pick, RoleIcon, showModal } from '../../ui';
import { chooseVoices, useSetup } from './store';
import { t } from './strings';

const VOICE = 'tts';

function SettingsDialog({ candidate, done }: { candidate: Candidate; done(property?: JsonObject): void }): ReactNode {
  const [property, setProperty] = useState(candidate.property);
  return (
    <Dialog
      title={t('settingsOf', { name: candidate.addon })}
      description={t('settingsHint')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" onClick={() => done(property)}>
            {t('useSettings')}
          </Button>
        </>
      }
    >
      <ValueForm addon={candidate.addon} value={property} onChange={setProperty} />
    </Dialog>
  );
}

export function VoiceList({ app, candidates }: { app: App; candidates: Candidate[] }): ReactNode {
  const checking = useSetup(({ tab }) => tab === 'conformance');

  async function add(): Promise<void> {
    const voices = [...app.addons.values()].filter(({ role, legacyTts }) => role === VOICE && !legacyTts);
    const addon = await pick({
      title: t('addVoice'),
      placeholder: t('searchVoices'),
      empty: t('noSuchVoice'),
      items: voices.map(({ name, description }) => ({
        value: name,
        label: name,
        detail: description,
        icon: <RoleIcon role={VOICE} />,
      })),
    });
    if (addon) chooseVoices([...candidates, candidateFor(app, addon, useSelection.getState().graph?.graph)]);
  }

  async function configure(candidate: Candidate): Promise<void> {
    const property = await showModal<JsonObject>((done) => <SettingsDialog candidate={candidate} done={done} />);
    if (property) chooseVoices(candidates.map((other) => (other === candidate ? { ...other, property } : other)));
  }

  return (
    <section className="trial-voices" aria-label={t('voices')}>
      <header className="row">
        <h3 className="section-title spacer">{t('voices')}</h3>
        <IconButton size="small" icon={Plus} label={t('addVoice')} onClick={add} />
      </header>
      <ul>
        {candidates.map((candidate, index) => (
          <li key={index}>
            <RoleIcon role={VOICE} />
            <div className="trial-voice">
              <div className="truncate" title={candidate.addon}>
                {candidate.addon}
              </div>
              <div className="muted truncate">{describeSettings(candidate).join(', ') || t('defaults')}</div>
            </div>
            <IconButton
              size="small"
              icon={Settings2}
              label={t('settingsOf', { name: candidate.addon })}
              onClick={() => configure(candidate)}
            />
            <IconButton
              size="small"
              icon={X}
              label={t('remove', { name: candidate.addon })}
              onClick={() => chooseVoices(candidates.filter((other) => other !== candidate))}
            />
          </li>
        ))}
      </ul>
      {candidates.length < 2 && <p className="muted">{t(candidates.length === 0 ? 'noVoices' : 'oneVoice')}</p>}
      {checking && candidates.length > 0 && <p className="muted">{t('shippedConfigs')}</p>}
    </section>
  );
}
