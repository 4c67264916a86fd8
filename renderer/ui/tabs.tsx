import type { LucideIcon } from 'lucide-react';
import { Tabs as Radix } from 'radix-ui';
import { type ReactNode, useState } from 'react';

interface TabsProps {
  /** The accessible name of the tab list. */
  label: string;
  tabs: { id: string; title: string; icon?: LucideIcon; badge?: ReactNode; content: ReactNode }[];
  /** Without a value, the tabs keep their own state. */
  value?: string;
  onChange?(id: string): void;
  /** Actions sit at the right of the tab list. */
  actions?: ReactNode;
}

/** Only the active tab's content is mounted, in a scrolling flex column. */
export function Tabs({ label, tabs, value, onChange, actions }: TabsProps): ReactNode {
  // Radix focuses a clicked tab from code, which the browser takes for a reason to draw the focus ring.
  const [clicked, setClicked] = useState<string>();
  return (
    <Radix.Root className="tabs" value={value} defaultValue={tabs[0]?.id} onValueChange={onChange}>
      <div className="tabs-bar">
        <Radix.List className="tabs-list" aria-label={label}>
          {tabs.map(({ id, title, icon: Icon, badge }) => (
            <Radix.Trigger
              key={id}
              value={id}
              className="tab"
              data-clicked={clicked === id || undefined}
              onPointerDown={() => setClicked(id)}
              onBlur={() => setClicked((last) => (last === id ? undefined : last))}
            >
              {Icon && <Icon size={14} />}
              {title}
              {badge}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {actions}
      </div>
      {tabs.map(({ id, content }) => (
        <Radix.Content key={id} value={id} className="tabs-content">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
