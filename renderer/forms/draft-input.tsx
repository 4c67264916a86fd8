import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { App } from '../../shared/model/app';
import { useDocument } from '../core/document/store';
import { classes, Input, Textarea } from '../ui';

interface DraftInputProps
  extends Pick<ComponentProps<'input'>, 'id' | 'className' | 'placeholder' | 'type' | 'list' | 'aria-label'> {
  value: string;
  /** A multiline field grows with its text. Shift+Enter starts a new line. */
  multiline?: boolean;
  /** This says what is wrong with `value` itself. */
  fault?: string;
  /** Returns what is wrong with the text, which then stays in the field and is not committed. */
  validate?(text: string): string | undefined;
  onCommit(text: string): void;
}

/** This field commits its text only on Enter or when it is left, so that one change is one undo step. */
export function DraftInput({ value, multiline, fault, validate, onCommit, ...rest }: DraftInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();

  const drop = (): void => {
    setDraft(undefined);
    setRefusal(undefined);
    latest.current = undefined;
  };
  const commit = (): void => {
    if (draft === undefined) return;
    const changed = draft !== value;
    const wrong = changed ? validate?.(draft) : undefined;
    setRefusal(wrong);
    if (wrong) return;
    drop();
    if (changed) onCommit(draft);
  };
  const drawnFor = useRef<App>(undefined);
  const latest = useRef<() => void>(undefined);
  useEffect(() => {
    latest.current = commit;
    drawnFor.current = useDocument.getState().app;
  });
  // Selecting something else removes the field without a blur. If the app changed instead, its target may be gone.
  useEffect(
    () => () => {
      if (drawnFor.current === useDocument.getState().app) latest.current?.();
    },
    [],
  );

  const error = draft === undefined ? fault : refusal;
  const text = draft ?? value;
  const shared = {
    value: text,
    'aria-invalid': error !== undefined,
    'data-draft': draft === undefined ? 'clean' : 'typed',
    onChange: (event: { target: { value: string } }) => setDraft(event.target.value),
    onBlur: () => latest.current?.(),
    onKeyDown(event: KeyboardEvent) {
      if (event.nativeEvent.isComposing) return;
      if (event.key === 'Enter' && !event.shiftKey) {
        event.preventDefault();
        commit();
      }
      if (event.key === 'Escape' && draft !== undefined) {
        event.stopPropagation();
        drop();
      }
    },
  };
  return (
    <div className="draft">
      {multiline ? (
        <div className={classes('draft-grow', rest.className)} data-text={text}>
          <Textarea rows={1} {...rest} {...shared} />
        </div>
      ) : (
        <Input {...rest} {...shared} />
      )}
      {error && (
        <span className="field-error" role="alert">
          {error}
        </span>
      )}
    </div>
  );
}
