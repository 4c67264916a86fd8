/** Forge sets this in development. It is undefined in a build. */
declare const MAIN_WINDOW_VITE_DEV_SERVER_URL: string | undefined;

export const PAGE_SCHEME = 'patchbay';
export const PAGE_URL = `${MAIN_WINDOW_VITE_DEV_SERVER_URL ?? `${PAGE_SCHEME}://app`}/`;

export function isOurPage(url: string | undefined): boolean {
  return url !== undefined && `${url}/`.startsWith(PAGE_URL);
}
