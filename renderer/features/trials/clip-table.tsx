import type { ReactNode } from 'react';
import type { VoiceResult } from '../../../shared/trials/model';
import { Waveform } from '../../ui/waveform/waveform';
import { Heard } from './heard';
import { t } from './strings';

interface ClipTableProps {
  lines: string[];
  voices: Pick<VoiceResult, 'label' | 'clips' | 'findings' | 'hearing'>[];
  /** This is drawn after a voice's name. */
  extra?(index: number): ReactNode;
}

export function ClipTable({ lines, voices, extra }: ClipTableProps): ReactNode {
  return (
    <table className="table trial-table" aria-label={t('clips')} style={{ minWidth: 240 + 220 * voices.length }}>
      <thead>
        <tr>
          <th scope="col">{t('line')}</th>
          {voices.map(({ label }, index) => (
            <th key={label} scope="col">
              <span className="trial-name">{label}</span> {extra?.(index)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lines.map((line, index) => (
          <tr key={index}>
            <th scope="row" title={line}>
              <span className="trial-line">{line}</span>
            </th>
            {voices.map(({ label, clips, findings, hearing }) => (
              <td key={label}>
                {clips[index] ? (
                  <Waveform
                    audio={clips[index]}
                    mark={findings?.[index]?.[0]}
                    label={t('clip', { name: label, line: index + 1 })}
                  />
                ) : (
                  <span className="muted">{t('noAudio')}</span>
                )}
                {findings?.[index]?.map(({ severity, message }) => (
                  <div key={message} className={severity === 'failure' ? 'trial-fail' : 'trial-warning'}>
                    {message}
                  </div>
                ))}
                {hearing?.lines[index] && <Heard line={hearing.lines[index]} />}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
