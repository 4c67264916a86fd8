import { afterAll } from 'vitest';
import { removeScratchFolders, scratchFolder } from './files';

// No test may read or change the settings of the person who runs it.
process.env.PATCHBAY_HOME = scratchFolder();
afterAll(removeScratchFolders);
