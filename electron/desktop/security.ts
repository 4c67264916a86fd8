import { app, protocol, session, shell } from 'electron';
import { pageResponse } from '../backend/page';
import { isOurPage, PAGE_SCHEME } from './page-url';

const CLIPBOARD = ['clipboard-read', 'clipboard-sanitized-write'];

/** This must run before the app is ready. */
export function confineWindows(): void {
  // Workers and the microphone need a standard, secure origin, which `file:` is not.
  protocol.registerSchemesAsPrivileged([
    { scheme: PAGE_SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event, url) => {
      if (url !== contents.getURL()) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) => {
      if (url.startsWith('https://')) void shell.openExternal(url);
      return { action: 'deny' };
    });
  });
}

/** Serves the page, and grants it alone the microphone and the clipboard. */
export function servePage(): void {
  protocol.handle(PAGE_SCHEME, (request) => pageResponse(new URL(request.url).pathname));
  session.defaultSession.setPermissionRequestHandler((_, permission, decide, details) => {
    const media = 'mediaTypes' in details ? (details.mediaTypes ?? []) : [];
    const microphone = permission === 'media' && media.length > 0 && media.every((type) => type === 'audio');
    decide(isOurPage(details.requestingUrl) && (microphone || CLIPBOARD.includes(permission)));
  });
  session.defaultSession.setPermissionCheckHandler((_, permission, origin, details) => {
    const microphone = permission === 'media' && details.mediaType === 'audio';
    return isOurPage(origin) && (microphone || CLIPBOARD.includes(permission));
  });
}
