import path from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: path.resolve('renderer'),
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    target: 'chrome114',
    outDir: path.resolve('.vite/renderer/main_window'),
    emptyOutDir: true,
    // The content security policy allows no `data:` scripts or fonts.
    assetsInlineLimit: 0,
    // A dependency's "use no memo" means nothing to a bundler.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    reportCompressedSize: false,
    chunkSizeWarningLimit: Number.POSITIVE_INFINITY,
  },
});
