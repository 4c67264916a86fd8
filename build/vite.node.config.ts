import { defineConfig } from 'vite';

export default defineConfig({
  // Electron 25, which the tests use, has Node 18.
  build: {
    target: 'node18',
    minify: false,
    rollupOptions: { external: ['esbuild'], output: { codeSplitting: false } },
  },
  // The UMD build of jsonc-parser requires its own files at run time, which a bundle cannot serve.
  resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
});
