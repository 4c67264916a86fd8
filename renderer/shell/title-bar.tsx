import { Cable } from 'lucide-react';
import type { ReactNode } from 'react';
import { desktop } from '../backend/client';
import { Boundary } from '../ui';
import { MenuBar } from './menu-bar';
import { byOrder, contributions } from './registry';

export function TitleBar({ children }: { children: ReactNode }): ReactNode {
  return (
    <header className="title-bar" data-part="title" tabIndex={-1}>
      <span className="logo" role="img" aria-label="Patchbay">
        <Cable size={14} />
      </span>
      {!desktop && <MenuBar />}
      <Boundary quiet>{children}</Boundary>
      <span className="spacer" />
      {contributions('toolbar')
        .sort(byOrder)
        .map(({ Content }, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes.
          <Boundary key={index} quiet>
            <Content />
          </Boundary>
        ))}
    </header>
  );
}
