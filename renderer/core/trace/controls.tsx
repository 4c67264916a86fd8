import { FolderOpen, type LucideIcon, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { Button, EmptyState, IconButton, Select } from '../../ui';
import { runCommand } from '../commands';
import { useOverview } from './shown';
import { t } from './strings';

interface ChoiceProps<Value> {
  label: string;
  /** This labels the option that lets everything through. */
  all: string;
  options: readonly Value[];
  value: Value | undefined;
  optionLabel?(value: Value): string;
  onChange(value: Value | undefined): void;
}

export function Choice<Value extends string | number>(props: ChoiceProps<Value>): ReactNode {
  const { label, all, value, optionLabel = String, onChange } = props;
  const options = value === undefined || props.options.includes(value) ? props.options : [...props.options, value];
  return (
    <Select
      aria-label={label}
      className={value === undefined ? 'trace-choice' : 'trace-choice set'}
      value={value ?? ''}
      onChange={({ target }) => onChange(options[target.selectedIndex - 1])}
    >
      <option value="">{all}</option>
      {options.map((option) => (
        <option key={option} value={option}>
          {optionLabel(option)}
        </option>
      ))}
    </Select>
  );
}

type Chooser<Value> = Pick<ChoiceProps<Value>, 'value' | 'onChange'>;

export function NodeChoice(props: Chooser<string>): ReactNode {
  const nodes = useOverview(useShallow((overview) => overview?.nodes.map(([name]) => name) ?? []));
  return <Choice label={t('node')} all={t('allNodes')} options={nodes} {...props} />;
}

export function TurnChoice(props: Chooser<number>): ReactNode {
  const turns = useOverview(useShallow((overview) => overview?.turns.map(({ turn }) => turn) ?? []));
  return <Choice label={t('turn')} all={t('allTurns')} options={turns} optionLabel={turnLabel} {...props} />;
}

export function turnLabel(turn: number): string {
  return turn === 0 ? t('greeting') : t('turnNumber', { turn });
}

/** Formats milliseconds as `1:02.345`. */
export function clock(ms: number): string {
  const whole = Math.floor(ms);
  return `${Math.floor(whole / 60_000)}:${((whole % 60_000) / 1000).toFixed(3).padStart(6, '0')}`;
}

export function duration(ms: number): string {
  return ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`;
}

export function NoRun({ icon, title, hint }: { icon: LucideIcon; title: string; hint: string }): ReactNode {
  return (
    <EmptyState icon={icon} title={title} hint={hint}>
      <Button icon={FolderOpen} onClick={() => runCommand('recording.open')}>
        {t('openRecording')}
      </Button>
    </EmptyState>
  );
}

export function NoMatch({ title, onClear }: { title: string; onClear(): void }): ReactNode {
  return (
    <EmptyState title={title}>
      <Button onClick={onClear}>{t('clearFilters')}</Button>
    </EmptyState>
  );
}

interface DetailProps {
  label: string;
  heading: ReactNode;
  actions: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** Draws the pane beside a list that shows its chosen row. */
export function Detail({ label, heading, actions, onClose, children }: DetailProps): ReactNode {
  return (
    <section className="trace-detail" aria-label={label}>
      <header className="row">
        {heading}
        <span className="spacer" />
        {actions}
        <IconButton size="small" icon={X} label={t('closeDetail')} onClick={onClose} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <div className="trace-detail-body stack" tabIndex={0}>
        {children}
      </div>
    </section>
  );
}
