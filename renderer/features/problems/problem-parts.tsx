import { KeyRound, type LucideIcon, Settings2, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '../../../shared/model/problem';
import { groupProblems, type ProblemKind } from '../../../shared/model/problem-groups';
import { replaceAction } from '../../canvas/wiring/bypass';
import { edit } from '../../core/document/store';
import { askForValue } from '../../forms/variables';
import { Button, showError, type Tone, translate } from '../../ui';
import { TONE_ICONS } from '../../ui/status';
import { jumpTo } from './jump';
import { t } from './strings';

const TONES: Record<ProblemKind, Tone> = { error: 'danger', warning: 'warning', info: 'info', setup: 'neutral' };

export function KindIcon({ kind }: { kind: ProblemKind }): ReactNode {
  const Icon = kind === 'setup' ? Settings2 : TONE_ICONS[TONES[kind]];
  return <Icon size={14} className={`severity tone-${TONES[kind]}`} role="img" aria-label={t(kind)} />;
}

interface FixProps {
  label: string;
  icon?: LucideIcon;
  run(): Promise<unknown>;
}

function Fix({ label, icon = Wrench, run }: FixProps): ReactNode {
  return (
    <Button size="small" className="problem-fix" title={label} icon={icon} onClick={() => run().catch(showError)}>
      <span className="truncate">{label}</span>
    </Button>
  );
}

/** Setting a variable is no edit, and mends every place that needs it. */
export function SetVariable({ problem: { variable } }: { problem: Problem }): ReactNode {
  return variable && <Fix label={t('setVariable')} icon={KeyRound} run={() => askForValue(variable)} />;
}

export function Fixes({ problem }: { problem: Problem }): ReactNode {
  const replace = problem.replace && replaceAction(problem.replace);
  return (
    <>
      {replace && (
        <Fix
          label={replace.label}
          run={() => {
            // Replace works on the graph that is shown.
            jumpTo(problem);
            return replace.run();
          }}
        />
      )}
      {problem.fixes?.map((fix) => (
        <Fix key={fix.label} label={translate(fix.label)} run={() => edit(fix.edit)} />
      ))}
    </>
  );
}

/** Lists a few problems beside the thing that they are about. */
export function ProblemNotes({ problems }: { problems: Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="problem-notes" aria-label={t('title')}>
      {groupProblems(problems).map(({ key, kind, message, places: [first] }) => (
        <li key={key} className={`tone-${TONES[kind]}`}>
          <KindIcon kind={kind} />
          <div>
            <p>{translate(message)}</p>
            <SetVariable problem={first} />
            <Fixes problem={first} />
          </div>
        </li>
      ))}
    </ul>
  );
}
