import type { Lack } from '../../shared/contract/readiness';
import { isHopeless } from '../../shared/contract/readiness';
import type { Addon, App } from '../../shared/model/app';
import type { JsonObject } from '../../shared/model/json';
import { withDefaults } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import { hostNeeds } from '../hosts/needs';
import { downloadLacks } from './downloads';
import { variableLacks } from './keys';

const LANGUAGES = { go: 'is written in Go', cpp: 'is native code', unknown: 'has no Python or Node.js code' };

/** Gives what keeps an addon from running on the embedded runner with these settings over its defaults. */
export async function lacksOf(
  app: App,
  addonOrName: Addon | string,
  property: JsonObject | undefined,
  variables: Variables,
): Promise<Lack[]> {
  const name = typeof addonOrName === 'string' ? addonOrName : addonOrName.name;
  const addon = typeof addonOrName === 'string' ? app.addons.get(name) : addonOrName;
  if (!addon) {
    const message = app.declaredAddons.has(name)
      ? `${name} is not installed. Run tman install in the app's folder.`
      : `The app has no addon named ${name}.`;
    return [{ what: 'addon', message }];
  }
  if (addon.broken) return [{ what: 'addon', message: `${name} cannot be read: ${addon.broken}` }];
  const settings = withDefaults(addon, property);
  if (addon.language !== 'python' && addon.language !== 'nodejs') {
    // Here it runs inert, so the keys that it would lack there are told, and keep no run from starting.
    const keys = variableLacks(app, addon, settings, variables);
    const message = `${name} ${LANGUAGES[addon.language]}, so only TEN's own runtime can run it.`;
    return [
      {
        what: 'host',
        message: [message, ...keys.map((key) => key.message)].join(' '),
        ...(keys.length > 0 && { variables: keys.map(({ variable, secret }) => ({ variable, secret })) }),
      },
    ];
  }
  const { lacks } = await hostNeeds(app, addon, variables);
  if (lacks.some(isHopeless)) return lacks;
  return [
    ...lacks,
    ...downloadLacks(app, addon, settings, variables),
    ...variableLacks(app, addon, settings, variables),
  ];
}
