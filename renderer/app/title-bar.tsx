import { Cable } from 'lucide-react';
import type { ReactNode } from 'react';
import { desktop } from '../core/backend/client';
import { byOrder, contributions } from '../core/registry';
import { useScreen } from '../core/screen';
import { Boundary } from '../ui';
import { MenuBar } from './menu-bar';

export function TitleBar({ children }: { children: ReactNode }): ReactNode {
  const appHidden = useScreen(({ Screen }) => Screen !== undefined);
  return (
    <header className="title-bar" data-part="title" tabIndex={-1}>
      <span className="logo" role="img" aria-label="Patchbay">
        <Cable size={14} />
      </span>
      {!desktop && <MenuBar />}
      {!appHidden && <Boundary quiet>{children}</Boundary>}
      <span className="spacer" />
      {!appHidden &&
        contributions('toolbar')
          .sort(byOrder)
          .map(({ Content }, index) => (
            <Boundary key={index} quiet>
              <Content />
            </Boundary>
          ))}
    </header>
  );
}
