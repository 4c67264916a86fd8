import { z } from 'zod';
import type { Json } from '../model/json';
import { returns } from './define';
import { name, nothing } from './values';

export const settingsCalls = {
  /** Gives what the window remembers between launches: theme, language, panel sizes, the last graph. */
  'preferences.all': returns<Record<string, Json>>()(nothing),
  'preferences.set': returns()(z.object({ key: name, value: z.json() })),
};
