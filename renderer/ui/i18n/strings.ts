import i18next from 'i18next';
import { translate } from './messages';

export type Language = 'en' | 'zh';

void i18next.init({ lng: 'en', fallbackLng: 'en', initAsync: false, interpolation: { escapeValue: false } });

/** Values of these names are messages of the backend, and are translated as they are filled in. */
const MESSAGE_VALUES = ['error', 'reason', 'message', 'detail', 'label'];

type WithoutPlural<Key> = Key extends `${infer Base}_${'one' | 'other'}` ? Base : Key;

/**
 * Registers one feature's text as `key: [English, Simplified Chinese]` and returns its `t`.
 * The window is drawn anew when the language changes, so `t` needs no hook, but must not run at import time.
 */
export function defineStrings<Key extends string>(
  namespace: string,
  strings: Record<Key, readonly [en: string, zh: string]>,
): (key: WithoutPlural<Key>, values?: Record<string, string | number>) => string {
  const registered = new Set<string>();
  return (key, values) => {
    const { language } = i18next;
    const index = language === 'zh' ? 1 : 0;
    // Most texts have nothing to fill in, and i18next takes far longer to find that out.
    const plain = values ? undefined : strings[key as Key]?.[index];
    if (plain !== undefined) return plain;
    if (!registered.has(language)) {
      const entries = Object.entries<readonly [string, string]>(strings);
      i18next.addResources(
        language,
        namespace,
        Object.fromEntries(entries.map(([name, texts]) => [name, texts[index]])),
      );
      registered.add(language);
    }
    const filled = Object.entries(values ?? {}).map(([name, value]) => [
      name,
      typeof value === 'string' && MESSAGE_VALUES.includes(name) ? translate(value) : value,
    ]);
    return i18next.t(key as string, { ...Object.fromEntries(filled), ns: namespace }) as string;
  };
}
