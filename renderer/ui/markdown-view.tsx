import type { ReactNode } from 'react';
import ReactMarkdown, { type Components } from 'react-markdown';

const components: Components = {
  // Loading an image would tell its host that the app was opened.
  img: ({ alt }) => alt && <span className="muted">[{alt}]</span>,
  a: ({ href, children }) =>
    /^https?:\/\//.test(href ?? '') ? (
      <a href={href} title={href} target="_blank" rel="noreferrer noopener">
        {children}
      </a>
    ) : (
      children
    ),
};

export default function MarkdownView({ text }: { text: string }): ReactNode {
  return (
    <ReactMarkdown skipHtml components={components}>
      {text}
    </ReactMarkdown>
  );
}
