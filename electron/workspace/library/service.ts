import type { libraryCalls } from '../../../shared/contract/library';
import { UserError } from '../../../shared/model/errors';
import type { Service } from '../../platform/service';
import { resolveUserPath } from '../load';
import type { ServiceContext } from '../workspace';
import { cloneOffer, cloneTen } from './clone';
import { addToLibrary, listLibrary, removeFromLibrary } from './folders';

export function createLibraryService({ workspace, emit }: ServiceContext): Service<typeof libraryCalls> {
  let cloning: { cancel: AbortController; done: Promise<unknown> } | undefined;

  async function announce(): Promise<void> {
    if (workspace.isOpen()) await workspace.rescan();
    emit('library.changed', null);
  }

  async function cancelClone(): Promise<void> {
    cloning?.cancel.abort();
    await cloning?.done.catch(() => undefined);
  }

  return {
    handlers: {
      'library.list': () => ({ folders: listLibrary(), clone: cloneOffer() }),
      'library.add'({ path }) {
        addToLibrary(resolveUserPath(path));
        return announce();
      },
      'library.remove'({ path }) {
        removeFromLibrary(resolveUserPath(path));
        return announce();
      },
      async 'library.clone'() {
        if (cloning) throw new UserError('The repository is being cloned already.');
        const cancel = new AbortController();
        const done = cloneTen({ signal: cancel.signal, onLine: (line) => emit('library.output', { line }) });
        cloning = { cancel, done };
        try {
          await done;
        } catch (error) {
          if (!cancel.signal.aborted) throw error;
        } finally {
          cloning = undefined;
        }
        await announce();
      },
      'library.cancelClone': cancelClone,
    },
    dispose: cancelClone,
  };
}
