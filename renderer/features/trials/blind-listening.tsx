import { type ReactNode, useMemo, useState } from 'react';
import type { Comparison, VoiceResult } from '../../../shared/trials/model';
import { Banner, Button } from '../../ui';
import { ClipTable } from './clip-table';
import { t } from './strings';

function shuffled(voices: VoiceResult[]): VoiceResult[] {
  return voices
    .map((voice) => ({ voice, rank: Math.random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ voice }) => voice);
}

function alias(index: number): string {
  return t('alias', { letter: (index + 10).toString(36).toUpperCase() });
}

/** Offers the voices in a random order, and hides their names and figures until the listener has chosen one. */
export function BlindListening({ comparison }: { comparison: Comparison }): ReactNode {
  const [order, setOrder] = useState(() => shuffled(comparison.voices));
  const [favourite, setFavourite] = useState<number>();
  const voices = useMemo(() => order.map(({ clips }, index) => ({ label: alias(index), clips })), [order]);

  function again(): void {
    setOrder(shuffled(comparison.voices));
    setFavourite(undefined);
  }

  return (
    <>
      {favourite === undefined ? (
        <Banner>{t('blindHint')}</Banner>
      ) : (
        <Banner
          tone="success"
          actions={
            <Button size="small" onClick={again}>
              {t('shuffle')}
            </Button>
          }
        >
          {t('preferred', { alias: alias(favourite), name: order[favourite]?.label ?? '' })}
        </Banner>
      )}
      <ClipTable
        lines={comparison.script.lines}
        voices={voices}
        extra={(index) =>
          favourite === undefined ? (
            <Button
              size="small"
              aria-label={t('preferOne', { alias: alias(index) })}
              onClick={() => setFavourite(index)}
            >
              {t('prefer')}
            </Button>
          ) : (
            order[index]?.label
          )
        }
      />
    </>
  );
}
