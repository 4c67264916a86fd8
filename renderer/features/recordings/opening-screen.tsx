import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { ScreenState } from '../../core/screen';
import { Button, Progress } from '../../ui';
import { t } from './strings';
import './recordings.css';

interface Opening {
  name: string;
  abort: AbortController;
  /** This screen comes back if the file is not opened. */
  before: ScreenState['Screen'];
}

/** `share` is how much of the file has been read, from 0 to 1. */
export const useOpening = create<{ opening?: Opening; share?: number }>(() => ({}));

export function OpeningScreen(): ReactNode {
  const { opening, share } = useOpening();
  if (!opening) return null;
  const label = t('opening', { name: opening.name });
  return (
    <div className="empty recording-opening">
      <p className="empty-title">{label}</p>
      <Progress label={label} value={share} />
      <Button onClick={() => opening.abort.abort()}>{t('cancel')}</Button>
    </div>
  );
}
