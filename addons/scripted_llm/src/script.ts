import { setTimeout as delay } from 'node:timers/promises';
import type { Answer, ChatRequest, Settings } from './chat.js';

function userLines({ messages = [] }: ChatRequest): string[] {
  return messages.flatMap((message) => {
    if (message.type || message.role !== 'user') return [];
    const { content } = message;
    return Array.isArray(content) ? content.map((part) => part.text ?? '').join(' ') : String(content ?? '');
  });
}

function words(text: string): string {
  return ` ${
    text
      .toLowerCase()
      .match(/\p{Script=Han}|[\p{L}\p{N}']+/gu)
      ?.join(' ') ?? ''
  } `;
}

function quote(line = 'nothing'): string {
  return line.trim().replace(/[.!?\s]+$/, '');
}

/** Gives the first line of the script that has one of its `|`-separated phrases in what the user said last. */
export function scriptedReply(lines: string[], settings: Settings): string {
  const heard = words(lines.at(-1) ?? '');
  const match = settings.script?.find(({ when }) => when?.split('|').some((phrase) => heard.includes(words(phrase))));
  const values: Record<string, string> = {
    text: quote(lines.at(-1)),
    previous: quote(lines.at(-2)),
    first: quote(lines[0]),
    count: String(lines.length),
  };
  return (match?.say ?? settings.fallback ?? '').replace(/\{(\w+)\}/g, (all, key) => values[key] ?? all);
}

export async function* answerFromScript(request: ChatRequest, settings: Settings, signal: AbortSignal): Answer {
  for (const word of scriptedReply(userLines(request), settings).match(/\s*\S+/g) ?? []) {
    await delay(settings.word_delay_ms ?? 0, undefined, { signal });
    yield word;
  }
}
