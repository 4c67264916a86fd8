// Packs the bundles that `npm run build` made: the unpacked app, or with `--installers` this system's installers.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build, type Configuration } from 'electron-builder';

/** Read by child processes, which cannot see inside the archive. */
const UNPACKED = [
  'package.json',
  '.vite/build/node-host.cjs',
  'addons/**',
  'examples/**',
  'electron/hosts/python/runtime/**',
];

const config: Configuration = {
  appId: 'dev.patchbay.designer',
  directories: { output: 'out', buildResources: 'build/icons' },
  files: ['.vite/**', 'LICENSE', ...UNPACKED, '!**/*.test.ts', '!**/fixtures/**', '!**/__pycache__/**'],
  asarUnpack: [...UNPACKED, 'node_modules/**'],
  extraMetadata: { homepage: process.env.PATCHBAY_HOMEPAGE },
  npmRebuild: false,
  publish: null,
  electronFuses: {
    // Node.js extensions run in this same binary, so that users need no Node.js of their own.
    runAsNode: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableCookieEncryption: true,
    onlyLoadAppFromAsar: true,
    enableEmbeddedAsarIntegrityValidation: true,
    resetAdHocDarwinSignature: true,
  },
  linux: {
    target: ['AppImage', 'deb'],
    category: 'Development',
    executableName: 'patchbay',
    maintainer: 'The Patchbay authors',
  },
  mac: {
    target: 'dmg',
    category: 'public.app-category.developer-tools',
    entitlements: 'build/entitlements.mac.plist',
    entitlementsInherit: 'build/entitlements.mac.plist',
    extendInfo: { NSMicrophoneUsageDescription: 'Patchbay uses the microphone while you talk to an agent.' },
  },
  win: { target: 'nsis' },
  nsis: { oneClick: false, allowToChangeInstallationDirectory: true },
};

const localElectron = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const runtime = localElectron
  ? { electronDist: localElectron, electronVersion: readFileSync(path.join(localElectron, 'version'), 'utf8').trim() }
  : {};

await build({ publish: 'never', dir: !process.argv.includes('--installers'), config: { ...config, ...runtime } });
