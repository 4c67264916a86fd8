import { AudioLines, Box, Brain, Ear, type LucideIcon, RadioTower, Speech, Workflow, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MessageKind } from '../../shared/format/api';
import type { Role } from '../../shared/graph/model';
import { t } from './strings';

/** In a 10 by 10 box: a triangle, a square, a circle and a diamond, so that colour is never the only sign. */
const KIND_SHAPES: Record<MessageKind, string> = {
  cmd: 'M1 .5 9.5 5 1 9.5Z',
  data: 'M1 1h8v8H1Z',
  audio_frame: 'M5 .5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Z',
  video_frame: 'M5 0l5 5-5 5-5-5Z',
};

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
    <svg className="kind-mark" width={size} height={size} viewBox="0 0 10 10" role="img" aria-label={kindLabel(kind)}>
      <path d={KIND_SHAPES[kind]} fill={`var(--kind-${kind})`} />
    </svg>
  );
}

export function RoleIcon({ role, size = 14 }: { role: Role; size?: number }): ReactNode {
  const Icon = ROLE_ICONS[role];
  return <Icon size={size} style={{ color: `var(--role-${role})` }} />;
}
