import '@fontsource-variable/inter';
import '../ui/tokens.css';
import '../ui/ui.css';
import '../ui/overlays.css';
import './shell.css';
import '../core/trace/trace.css';
import { createRoot } from 'react-dom/client';
import { desktop } from '../core/backend/client';
import { loadPreferences } from '../core/backend/preferences';
import type { Feature } from '../core/feature';
import { registerFeatures } from '../core/registry';
import { showError } from '../ui';
import { keepNativeMenu } from './native-menu';
import { Shell } from './shell';
import { shellCommands } from './shell-commands';
import { listenForShortcuts } from './shortcuts';

const features = Object.values(
  import.meta.glob<Feature>(['../canvas/feature.ts', '../core/*/feature.ts', '../features/*/feature.ts'], {
    eager: true,
    import: 'feature',
  }),
);
registerFeatures([...features, { commands: shellCommands(features.flatMap(({ panels }) => panels ?? [])) }]);

// Without a backend there is still a window to draw: it says that the connection is lost. Without the font, it would be
// laid out twice, the first time after a slow search of the system's fonts.
void Promise.allSettled([loadPreferences().catch(showError), document.fonts.load('1em "Inter Variable"')]).then(start);

function start(): void {
  for (const feature of features) feature.start?.();
  listenForShortcuts();
  if (desktop) keepNativeMenu(desktop);
  createRoot(document.getElementById('root') as HTMLElement).render(<Shell />);
}
