import { Search } from 'lucide-react';
import { Switch as RadixSwitch } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';

export function Input({ className, ...rest }: ComponentProps<'input'>): ReactNode {
  return <input className={classes('input', className)} spellCheck={false} autoComplete="off" {...rest} />;
}

export function Textarea({ className, ...rest }: ComponentProps<'textarea'>): ReactNode {
  return <textarea className={classes('input', className)} spellCheck={false} {...rest} />;
}

/** This is a native select, which takes `<option>` children. */
export function Select({ className, ...rest }: ComponentProps<'select'>): ReactNode {
  return <select className={classes('input', className)} {...rest} />;
}

/** `label` is both its accessible name and its placeholder. */
export function SearchInput({ label, className, ...rest }: ComponentProps<'input'> & { label: string }): ReactNode {
  return (
    <div className={classes('search-input', className)}>
      <Search size={13} />
      <Input type="search" aria-label={label} placeholder={label} {...rest} />
    </div>
  );
}

export function Checkbox({ label, ...rest }: ComponentProps<'input'> & { label: ReactNode }): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...rest} />
      {label}
    </label>
  );
}

export function Switch(props: ComponentProps<typeof RadixSwitch.Root>): ReactNode {
  return (
    <RadixSwitch.Root className="switch" {...props}>
      <RadixSwitch.Thumb />
    </RadixSwitch.Root>
  );
}

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: string;
  children: ReactNode;
}

/** Puts a label above one control. */
export function Field({ label, hint, error, children }: FieldProps): ReactNode {
  return (
    <div className="field">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child. */}
      <label>
        <span className="field-label">{label}</span>
        {children}
      </label>
      {hint && <span className="muted">{hint}</span>}
      {error && (
        <span className="field-error" role="alert">
          {error}
        </span>
      )}
    </div>
  );
}
