import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';

const useModals = create<{ open: { id: number; content: ReactNode }[] }>(() => ({ open: [] }));
let nextId = 0;

/** Shows a dialog until it calls `done`, and resolves with what it gave. */
export function showModal<Answer>(render: (done: (answer?: Answer) => void) => ReactNode): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const id = nextId++;
    const content = render((answer) => {
      useModals.setState(({ open }) => ({ open: open.filter((modal) => modal.id !== id) }));
      resolve(answer);
    });
    useModals.setState(({ open }) => ({ open: [...open, { id, content }] }));
  });
}

export function Modals(): ReactNode {
  return useModals(({ open }) => open).map(({ id, content }) => <Fragment key={id}>{content}</Fragment>);
}
