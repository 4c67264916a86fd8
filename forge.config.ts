import { VitePlugin } from '@electron-forge/plugin-vite';

const node = 'build/vite.node.config.ts';

export const bundles = new VitePlugin({
  build: [
    { entry: { main: 'electron/desktop/main.ts' }, config: node },
    { entry: { cli: 'electron/cli/main.ts' }, config: node },
    { entry: { 'node-host': 'electron/hosts/node/main.ts' }, config: node },
    { entry: 'electron/desktop/preload.ts', config: 'build/vite.preload.config.ts', target: 'preload' },
  ],
  renderer: [{ name: 'main_window', config: 'build/vite.renderer.config.ts' }],
});

export default { plugins: [bundles] };
