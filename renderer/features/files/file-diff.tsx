import { type ReactNode, useMemo, useState } from 'react';
import { Badge, Button } from '../../ui';
import { type DiffLine, diffLines } from './diff-lines';
import { t } from './strings';

const LINES_AT_ONCE = 1000;
const SIGNS: Record<DiffLine['type'], string> = { added: '+', removed: '−', same: '', gap: '' };

/** `before` is absent for a file that does not exist yet. */
export function FileDiff({ file, before, after }: { file: string; before?: string; after: string }): ReactNode {
  const lines = useMemo(() => diffLines(before ?? '', after), [before, after]);
  const [shown, setShown] = useState(LINES_AT_ONCE);
  const count = (type: DiffLine['type']): number => lines?.filter((line) => line.type === type).length ?? 0;
  const hidden = (lines?.length ?? 0) - shown;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a long diff.
    <section className="diff" aria-label={t('diffOf', { file })} tabIndex={0}>
      <div className="diff-header row">
        <span className="mono truncate">{file}</span>
        {!before && <Badge tone="accent">{t('newFile')}</Badge>}
        <span className="spacer" />
        <Badge tone="success">+{count('added')}</Badge>
        <Badge tone="danger">−{count('removed')}</Badge>
      </div>
      {!lines && <p className="diff-note muted">{t('tooDifferent')}</p>}
      {lines?.slice(0, shown).map(({ type, text, before: oldLine, after: newLine }, index) => {
        const Text = type === 'added' ? 'ins' : type === 'removed' ? 'del' : 'span';
        return (
          <div key={index} className={`diff-line diff-${type}`}>
            <span className="diff-number">{oldLine}</span>
            <span className="diff-number">{newLine}</span>
            <span className="diff-sign">{SIGNS[type]}</span>
            <Text className="diff-text">{text}</Text>
          </div>
        );
      })}
      {hidden > 0 && (
        <p className="diff-note">
          <Button size="small" onClick={() => setShown(shown + LINES_AT_ONCE)}>
            {t('moreLines', { count: Math.min(hidden, LINES_AT_ONCE) })}
          </Button>
        </p>
      )}
    </section>
  );
}
