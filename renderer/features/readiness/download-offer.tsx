import { type ReactNode, useState } from 'react';
import { type Download, megabytesOf } from '../../../shared/contract/readiness';
import { RECOGNISER } from '../../../shared/model/recogniser';
import { call } from '../../core/backend/client';
import { ensureTrusted } from '../../core/document/trust';
import { chooseFolder } from '../../forms/folder-picker';
import { Banner, Button, Select } from '../../ui';
import { t } from './strings';
import './readiness.css';

interface DownloadOfferProps {
  addon: string;
  download: Download;
  disabled: boolean;
  run(label: string, work: () => Promise<unknown>): Promise<void>;
}

/** Asks for the user's consent to a download, with its size and where it comes from. */
export function DownloadOffer({ addon, download, disabled, run }: DownloadOfferProps): ReactNode {
  const { models } = download;
  const [chosen, setChosen] = useState<string>();
  const model = models.find(({ name }) => name === chosen) ?? models[0];

  async function fetchFrom(folder?: string): Promise<void> {
    if (!(await ensureTrusted())) return;
    await run(t('fetching', { addon }), () => call('readiness.download', { addon, model: model?.name, folder }));
  }

  async function chooseModelFolder(): Promise<void> {
    const folder = await chooseFolder({ title: t('chooseModelTitle', { model: model?.name ?? addon }) });
    if (folder) await fetchFrom(folder);
  }

  return (
    <Banner>
      <div className="readiness-download">
        <span>{t(addon === RECOGNISER ? 'recogniserOffer' : 'downloadOffer', { addon })}</span>
        <ul>
          {model && <li>{t('downloadModel', { ...model })}</li>}
          {download.packages.length > 0 && (
            <li>
              {t('downloadPackages', { packages: download.packages.join(', '), megabytes: download.packageMegabytes })}
            </li>
          )}
        </ul>
        <div className="row">
          {models.length > 1 && (
            <Select
              aria-label={t('model')}
              disabled={disabled}
              value={model?.name}
              onChange={(event) => setChosen(event.target.value)}
            >
              {models.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </Select>
          )}
          <Button variant="primary" disabled={disabled} onClick={() => fetchFrom()}>
            {t('download', { megabytes: megabytesOf(download, model) })}
          </Button>
          {model && (
            <Button disabled={disabled} onClick={chooseModelFolder}>
              {t('chooseModel')}
            </Button>
          )}
        </div>
      </div>
    </Banner>
  );
}
