import { type ComponentType, type ReactNode, Suspense } from 'react';
import { byOrder, contributions } from './registry';
import type { Slots } from './sections';

/** Draws the sections that features offer for one slot. */
export function Slot<Name extends keyof Slots>({ name, props }: { name: Name; props: Slots[Name] }): ReactNode {
  const sections = contributions('sections').filter(({ slot }) => slot === name);
  return sections.sort(byOrder).map((section, index) => {
    const Content = section.Content as ComponentType<Slots[Name]>;
    return (
      <Suspense key={index}>
        <Content {...props} />
      </Suspense>
    );
  });
}
