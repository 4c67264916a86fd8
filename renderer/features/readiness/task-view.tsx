import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { Banner, Button, Progress } from '../../ui';
import { t } from './strings';
import type { Task } from './use-task';
import './readiness.css';

const NEAR_END_PIXELS = 24;

function Output({ lines }: { lines: string[] }): ReactNode {
  const box = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  useLayoutEffect(() => {
    if (following.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  });
  return (
    <pre
      ref={box}
      className="readiness-output mono"
      role="log"
      aria-live="off"
      aria-label={t('output')}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS;
      }}
    >
      {lines.join('\n')}
    </pre>
  );
}

export function TaskView({ task, keepOutput }: { task: Task; keepOutput?: boolean }): ReactNode {
  const { running, error, lines } = task;
  return (
    <>
      {running && (
        <div className="readiness-progress">
          <span role="status">{running}…</span>
          <Progress label={running} value={task.fraction} />
          <Button size="small" onClick={task.stop}>
            {t('stop')}
          </Button>
        </div>
      )}
      {error && <Banner tone="danger">{error}</Banner>}
      {(running || error || keepOutput) && lines.length > 0 && <Output lines={lines} />}
    </>
  );
}
