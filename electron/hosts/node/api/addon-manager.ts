import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Addon, Extension } from './extension';
import type { TenEnv } from './ten-env';

type RegisterHandler = (registerContext: unknown) => void;

const registered = new Map<string, new () => Addon>();
const handlers = new Map<string, RegisterHandler>();
let loader: { folder: string; load(addonDir: string): Promise<void> } | undefined;

/** `folder` holds the running addon and its neighbours. */
export function setAddonLoader(folder: string, load: (addonDir: string) => Promise<void>): void {
  loader = { folder, load };
}

export function RegisterAddonAsExtension(name: string): <T extends new () => Addon>(addon: T) => T {
  return (addon) => {
    registered.set(name, addon);
    return addon;
  };
}

export function createExtension(addon: string, node: string, env: TenEnv): Promise<Extension> {
  if (!registered.has(addon)) handlers.get(addon)?.(undefined);
  const Registered = registered.get(addon);
  if (Registered) return new Registered().onCreateInstance(env, node);
  const found = [...registered.keys()].map((name) => `"${name}"`).join(', ') || 'no addon';
  throw new Error(`The code registers ${found}, but the addon is named "${addon}".`);
}

export class AddonManager {
  private static readonly instance = new AddonManager();

  static getInstance(): AddonManager {
    return AddonManager.instance;
  }

  /** The handler runs when the addon is first needed, and is expected to register it. */
  setRegisterHandler(name: string, handler: RegisterHandler): void {
    handlers.set(name, handler);
  }

  deinit(): void {
    handlers.clear();
    registered.clear();
  }

  async loadSingleAddon(name: string): Promise<boolean> {
    if (loader && !registered.has(name) && existsSync(path.join(loader.folder, name, 'package.json'))) {
      await loader.load(path.join(loader.folder, name));
    }
    return registered.has(name);
  }

  async loadAllAddons(): Promise<void> {
    for (const name of loader ? readdirSync(loader.folder) : []) await this.loadSingleAddon(name);
  }
}
