import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { Button } from './button';
import { classes } from './classes';
import { t } from './strings';

interface DialogProps {
  title: string;
  description?: ReactNode;
  /** A dialog that is mounted only while it is open can leave this out. */
  open?: boolean;
  onClose(): void;
  size?: 'small' | 'medium' | 'large';
  className?: string;
  /** The footer holds the buttons, with the main one last. */
  footer?: ReactNode;
  children?: ReactNode;
}

export function Dialog({ open = true, ...rest }: DialogProps): ReactNode {
  return open && <OpenDialog {...rest} />;
}

function OpenDialog({
  title,
  description,
  onClose,
  size = 'small',
  className,
  footer,
  children,
}: DialogProps): ReactNode {
  const restoreFocus = useFocusReturn();
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="scrim" />
        <Radix.Content
          className={classes('dialog', `size-${size}`, className)}
          onCloseAutoFocus={restoreFocus}
          onInteractOutside={(event) => {
            if ((event.target as Element).closest('.toasts')) event.preventDefault();
          }}
          {...(description ? {} : { 'aria-describedby': undefined })}
        >
          <div className="dialog-header">
            <Radix.Title className="dialog-title">{title}</Radix.Title>
            {description && <Radix.Description className="dialog-description">{description}</Radix.Description>}
          </div>
          <div className="dialog-body">{children}</div>
          {footer && <div className="dialog-footer">{footer}</div>}
          <Button
            variant="ghost"
            icon={X}
            aria-label={t('close')}
            className="dialog-close icon-only"
            onClick={onClose}
          />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** Radix gives focus back to a trigger, and our dialogs have none: commands open them. */
export function useFocusReturn(): (event: Event) => void {
  const [before] = useState(() => document.activeElement as HTMLElement | null);
  return (event) => {
    event.preventDefault();
    if (document.activeElement !== document.body) return;
    const target =
      before?.isConnected && before !== document.body
        ? before
        : document.querySelector<HTMLElement>('[data-home-focus]');
    target?.focus({ preventScroll: true });
  };
}
