import { lazy, type ReactNode, Suspense } from 'react';

const MarkdownView = lazy(() => import('./markdown-view'));

/** Draws untrusted Markdown, with no HTML, no images and only web links. */
export function Markdown({ text }: { text: string }): ReactNode {
  return (
    <div className="markdown">
      <Suspense>
        <MarkdownView text={text} />
      </Suspense>
    </div>
  );
}
