import type { App, ExtensionNode } from '../../shared/model/app';
import type { JsonObject } from '../../shared/model/json';
import { findPlaceholders, resolvePlaceholders } from '../../shared/model/placeholders';
import type { Audio } from '../../shared/model/run-events';
import { settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';

export function unsetVariablesOf(settings: JsonObject, variables: Variables): string[] {
  const needed = findPlaceholders(settings).filter(({ fallback }) => fallback === undefined);
  return [...new Set(needed.map(({ variable }) => variable))].filter((name) => variables[name] === undefined);
}

/** Tells where a `websocket_server` node listens, and the format in which it takes audio. */
export function talkSettingsOf(
  app: App,
  node: ExtensionNode,
  variables: Variables,
  serverHost: string | undefined,
): { url: string; format: Omit<Audio, 'pcm'> } {
  const settings = resolvePlaceholders(settingsOf(app, node), variables, () => '');
  const number = (key: string, fallback: number): number => Number(settings[key]) || fallback;
  const bound = String(settings.host || '0.0.0.0');
  const local = bound === '0.0.0.0' ? '127.0.0.1' : bound.includes(':') ? `[${bound === '::' ? '::1' : bound}]` : bound;
  return {
    url: `ws://${serverHost ?? local}:${number('port', 8765)}`,
    format: {
      sampleRate: number('sample_rate', 16_000),
      channels: number('channels', 1),
      bytesPerSample: number('bytes_per_sample', 2),
    },
  };
}
