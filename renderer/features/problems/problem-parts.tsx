import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { parseDocument } from '../../../shared/model/json-text/document';
import { parsePlaceholder } from '../../../shared/model/placeholders';
import type { Problem, Severity } from '../../../shared/model/problem';
import { edit, useDocument } from '../../core/document/store';
import { textOf } from '../../core/document/text';
import { askForValue } from '../../forms/variables';
import { Button, showError, type Tone } from '../../ui';
import { TONE_ICONS } from '../../ui/status';
import { t } from './strings';

const SEVERITY_TONES: Record<Severity, Tone> = { error: 'danger', warning: 'warning', info: 'info' };

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  const tone = SEVERITY_TONES[severity];
  const Icon = TONE_ICONS[tone];
  return <Icon size={14} className={`severity tone-${tone}`} role="img" aria-label={t(severity)} />;
}

/** Finds the variable that a problem calls unset or blank. Setting one is no edit, so the checker offers no fix. */
function unsetVariable({ rule, file, span }: Problem): string | undefined {
  const { app } = useDocument.getState();
  if ((rule !== 'env-unset' && rule !== 'env-blank') || !app || !span) return undefined;
  const written = textOf(app.snapshot, file)?.slice(span.offset, span.offset + span.length) ?? '';
  return parsePlaceholder(parseDocument(written).value)?.variable;
}

export function Fixes({ problem }: { problem: Problem }): ReactNode {
  const variable = unsetVariable(problem);
  const fixes = [
    ...(problem.fixes ?? []).map((fix) => ({ label: fix.label, run: () => edit(fix.edit) })),
    ...(variable ? [{ label: t('setVariable'), run: () => askForValue(variable) }] : []),
  ];
  return fixes.map(({ label, run }) => (
    <Button
      key={label}
      size="small"
      className="problem-fix"
      title={label}
      icon={Wrench}
      onClick={() => run().catch(showError)}
    >
      <span className="truncate">{label}</span>
    </Button>
  ));
}

function problemKey({ rule, file, line, column, graph, message }: Problem): string {
  return [rule, file, line, column, graph, message].join('|');
}

/** Lists a few problems beside the thing that they are about. */
export function ProblemNotes({ problems }: { problems: Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="problem-notes" aria-label={t('title')}>
      {problems.map((problem) => (
        <li key={problemKey(problem)} className={`tone-${SEVERITY_TONES[problem.severity]}`}>
          <SeverityIcon severity={problem.severity} />
          <div>
            <p>{problem.message}</p>
            <Fixes problem={problem} />
          </div>
        </li>
      ))}
    </ul>
  );
}
