import { asObject, asString, type JsonObject } from '../model/json';
import type { TranscriptEvent } from '../model/run-events';
import type { Caption } from './captions';
import type { PendingCommand } from './turn';

type Line = TranscriptEvent & { published?: boolean };

/** Builds the lines of the conversation from what the agent publishes or, failing that, from what it speaks. */
export class Transcript {
  /** The latest line of each role. */
  private readonly latest = new Map<TranscriptEvent['role'], Line>();
  /** These tool calls await their result. */
  private readonly calls = new Map<PendingCommand, TranscriptEvent>();
  private count = 0;

  constructor(private readonly emit: (event: TranscriptEvent) => void) {}

  user(turn: number, text: string, final: boolean): void {
    this.show({ type: 'transcript', id: `user-${turn}`, turn, role: 'user', text, final });
  }

  /** Says whether this text only carries on the agent's latest line. */
  continues(text: string): boolean {
    const last = this.latest.get('assistant');
    return last !== undefined && text.startsWith(last.text);
  }

  /** Text is cumulative. After a final line, another text in the same turn is a further line. */
  published(turn: number, { role, text, final }: Caption): void {
    if (!text.trim()) return;
    const last = this.latest.get(role);
    const same = last?.turn === turn && (!last.final || !last.published || text.startsWith(last.text));
    this.show({
      type: 'transcript',
      id: same ? last.id : `${role}-${++this.count}`,
      turn,
      role,
      text,
      final,
      published: true,
    });
  }

  /** Shows what goes to the voice, until the agent publishes its own version. */
  spoken(turn: number, text: string): void {
    const last = this.latest.get('assistant');
    const same = last?.turn === turn;
    if ((same && last.published) || !text.trim()) return;
    this.show({
      type: 'transcript',
      id: same ? last.id : `assistant-${++this.count}`,
      turn,
      role: 'assistant',
      text,
      final: false,
    });
  }

  toolCall(turn: number, command: PendingCommand, { name, arguments: args }: JsonObject): void {
    const text = `${asString(name) ?? 'tool'}(${JSON.stringify(args ?? {})})`;
    const line: TranscriptEvent = {
      type: 'transcript',
      id: `tool-${++this.count}`,
      turn,
      role: 'tool',
      text,
      final: false,
    };
    this.calls.set(command, line);
    this.emit(line);
  }

  /** A tool may answer after its turn was cut off, so any call is looked for. */
  toolResult(of: number, { result, tool_result, detail }: JsonObject): void {
    const [command, line] = [...this.calls].find(([{ copies }]) => copies.includes(of)) ?? [];
    if (!command || !line) return;
    this.calls.delete(command);
    const outcome = asObject(result ?? tool_result)?.content ?? result ?? tool_result ?? detail ?? 'no result';
    this.emit({ ...line, text: `${line.text} → ${asString(outcome) ?? JSON.stringify(outcome)}`, final: true });
  }

  /** No line of a turn that has ended may look as if it were still being written. */
  finish(turn: number): void {
    for (const line of this.latest.values()) {
      if (line.turn !== turn || line.final) continue;
      const { published: _, ...event } = line;
      this.emit({ ...event, final: true });
    }
  }

  private show(line: Line): void {
    const { published: _, ...event } = line;
    const last = this.latest.get(line.role);
    this.latest.set(line.role, line);
    if (last?.id !== line.id || last.text !== line.text || last.final !== line.final) this.emit(event);
  }
}
