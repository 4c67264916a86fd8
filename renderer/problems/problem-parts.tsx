import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem, Severity } from '../../shared/check/problem';
import { edit } from '../document/store';
import { Button, type Tone } from '../ui';
import { TONE_ICONS } from '../ui/status';
import { t } from './strings';

export const SEVERITY_TONES: Record<Severity, Tone> = { error: 'danger', warning: 'warning', info: 'info' };

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  const tone = SEVERITY_TONES[severity];
  const Icon = TONE_ICONS[tone];
  return <Icon size={14} className={`severity tone-${tone}`} role="img" aria-label={t(severity)} />;
}

export function Fixes({ problem }: { problem: Problem }): ReactNode {
  return problem.fixes?.map((fix) => (
    <Button key={fix.label} size="small" className="problem-fix" icon={Wrench} onClick={() => edit(fix.edit)}>
      <span className="truncate">{fix.label}</span>
    </Button>
  ));
}

export function problemKey({ rule, file, line, column, graph, message }: Problem): string {
  return [rule, file, line, column, graph, message].join('|');
}

/** A few problems beside the thing that they are about. */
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
