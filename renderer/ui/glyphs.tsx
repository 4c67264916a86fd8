import { AudioLines, Box, Brain, Ear, type LucideIcon, RadioTower, Speech, Workflow, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { KIND_SHAPES } from '../../shared/drawing/kind-shapes';
import type { MessageKind } from '../../shared/model/api';
import type { Role } from '../../shared/model/app';
import { t } from './strings';

const ROLE_ICONS: Record<Role, LucideIcon> = {
  transport: RadioTower,
  asr: Ear,
  llm: Brain,
  realtime: AudioLines,
  tts: Speech,
  tool: Wrench,
  control: Workflow,
  other: Box,
};

export function kindLabel(kind: MessageKind): string {
  return t(`kind.${kind}`);
}

export function roleLabel(role: Role): string {
  return t(`role.${role}`);
}

export function KindMark({ kind, size = 10 }: { kind: MessageKind; size?: number }): ReactNode {
  return (
    <svg
      className="kind-mark"
      width={size}
      height={size}
      viewBox="0 0 10 10"
      fill="currentColor"
      color={`var(--kind-${kind})`}
      role="img"
      aria-label={kindLabel(kind)}
    >
      <path d={KIND_SHAPES[kind]} />
    </svg>
  );
}

export function RoleIcon({ role, size = 14 }: { role: Role; size?: number }): ReactNode {
  const Icon = ROLE_ICONS[role];
  return <Icon size={size} style={{ color: `var(--role-${role})` }} />;
}
