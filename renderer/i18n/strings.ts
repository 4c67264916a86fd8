import i18next from 'i18next';

export type Language = 'en' | 'zh';

void i18next.init({ lng: 'en', fallbackLng: 'en', initAsync: false, interpolation: { escapeValue: false } });

type WithoutPlural<Key> = Key extends `${infer Base}_${'one' | 'other'}` ? Base : Key;

/**
 * Registers one feature's text as `key: [English, Simplified Chinese]` and returns its `t`.
 * The window is drawn anew when the language changes, so `t` needs no hook, but must not run at import time.
 */
export function defineStrings<Key extends string>(
  namespace: string,
  strings: Record<Key, readonly [en: string, zh: string]>,
): (key: WithoutPlural<Key>, values?: Record<string, string | number>) => string {
  const entries = Object.entries<readonly [string, string]>(strings);
  for (const [index, language] of (['en', 'zh'] satisfies Language[]).entries()) {
    i18next.addResources(language, namespace, Object.fromEntries(entries.map(([key, texts]) => [key, texts[index]])));
  }
  return (key, values) => i18next.t(key as string, { ...values, ns: namespace });
}
