import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import { Progress as RadixProgress } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';
import { translate } from './i18n/messages';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger' | 'info';

export const TONE_ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  info: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

export function Badge({ tone = 'neutral', className, ...rest }: ComponentProps<'span'> & { tone?: Tone }): ReactNode {
  return <span className={classes('badge', `tone-${tone}`, className)} {...rest} />;
}

/** A banner is a strip across its parent, with buttons at the right. Plain text in it is translated. */
export function Banner({
  tone = 'info',
  actions,
  children,
}: {
  tone?: Tone;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const Icon = TONE_ICONS[tone];
  return (
    <div className={`banner tone-${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon size={14} />
      <div className="banner-text">{typeof children === 'string' ? translate(children) : children}</div>
      {actions}
    </div>
  );
}

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  /** The hint says what to do next. */
  hint?: ReactNode;
  /** The children are buttons. */
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, hint, children }: EmptyStateProps): ReactNode {
  return (
    <div className="empty">
      {Icon && <Icon size={20} />}
      <p className="empty-title">{title}</p>
      {hint && <p className="empty-hint">{typeof hint === 'string' ? translate(hint) : hint}</p>}
      {children && <div className="empty-action row">{children}</div>}
    </div>
  );
}

/** `value` runs from 0 to 1. Without it, the bar only shows that work goes on. */
export function Progress({ label, value }: { label: string; value?: number }): ReactNode {
  const percent = value === undefined ? undefined : Math.round(Math.min(1, Math.max(0, value)) * 100);
  return (
    <RadixProgress.Root className="progress" aria-label={label} value={percent}>
      <RadixProgress.Indicator style={percent === undefined ? undefined : { width: `${percent}%` }} />
    </RadixProgress.Root>
  );
}

export function Spinner({ label }: { label: string }): ReactNode {
  return <LoaderCircle size={14} className="spinner muted" role="img" aria-label={label} />;
}
