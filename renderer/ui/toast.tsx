import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { create } from 'zustand';
import { errorMessage } from '../../shared/model/errors';
import { Button } from './button';
import { translate } from './i18n/messages';
import { TONE_ICONS, type Tone } from './status';
import { t } from './strings';

interface ToastOptions {
  tone?: Tone;
  action?: { label: string; run(): unknown };
}

interface Toast extends ToastOptions {
  message: string;
}

const MOST_AT_ONCE = 3;
const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function toast(message: string, options: ToastOptions = {}): void {
  dismiss(message);
  useToasts.setState(({ toasts }) => ({ toasts: [...toasts, { message, ...options }].slice(-MOST_AT_ONCE) }));
}

/** Shows any thrown value as a toast, as in `promise.catch(showError)`. */
export function showError(error: unknown): void {
  toast(errorMessage(error), { tone: 'danger' });
}

function dismiss(message: string): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.message !== message) }));
}

export function Toasts(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <section className="toasts" aria-label={t('notifications')} aria-live="polite">
      {toasts.map((item) => (
        <ToastView key={item.message} item={item} />
      ))}
    </section>
  );
}

function ToastView({ item }: { item: Toast }): ReactNode {
  const { message, tone = 'neutral', action } = item;
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return;
    const timer = setTimeout(() => dismiss(item.message), item.tone === 'danger' || item.action ? 15_000 : 4000);
    return () => clearTimeout(timer);
  }, [item, held]);
  const Icon = TONE_ICONS[tone];
  return (
    <div
      className={`toast tone-${tone}`}
      role={tone === 'danger' ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
    >
      <Icon size={16} />
      <div className="toast-text">{translate(message)}</div>
      {action && (
        <Button
          size="small"
          onClick={() => {
            dismiss(message);
            Promise.resolve().then(action.run).catch(showError);
          }}
        >
          {action.label}
        </Button>
      )}
      <Button
        variant="ghost"
        size="small"
        className="icon-only"
        icon={X}
        aria-label={t('dismiss')}
        onClick={() => dismiss(message)}
      />
    </div>
  );
}
