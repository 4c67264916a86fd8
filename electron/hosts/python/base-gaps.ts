import path from 'node:path';
import type { AiBase } from './ai-base';
import { importsOf, pythonFiles, readCode, readModule } from './source';

const CLASS = /^class[ \t]+(\w+)\s*\(([^)]*)\)\s*:.*((?:\n(?:[ \t].*)?)*)/gm;
/** A call, or a hook that is handed on as a callback. */
const OWN_CALL = /(?:\bself|\bsuper\(\))\.(on_\w+|[A-Za-z]\w*(?=\s*\())/g;
const DEFINITION = /\bdef\s+(\w+)|\b(\w+)\s*(?::[^=\n]+)?=(?!=)|^\s+(\w+)\s*:/gm;
const HOOK = /^on_(configure|init|start|stop|deinit|cmd|data|audio_frame|video_frame)$/;

const isFromBase = (module: string): boolean => /^ten_ai_base(\.|$)/.test(module);

export function usesAiBase(code: string[]): boolean {
  return code.some((text) => importsOf(text).some(({ module }) => isFromBase(module)));
}

function missingImports(code: string, base: AiBase): string[] {
  return importsOf(code)
    .filter(({ module, always }) => always && isFromBase(module))
    .flatMap(({ module, names }) => {
      const stem = path.join(base.importFolder, ...module.split('.'));
      const source = readModule(stem)?.code;
      if (source === undefined) return [module];
      if (/import\s+\*/.test(source)) return [];
      const words = new Set(source.match(/\w+/g));
      return names.filter((name) => !words.has(name) && !readModule(path.join(stem, name)));
    });
}

/** Methods that an extension calls on itself, and that neither it nor any class of the base defines. */
function missingMethods(code: string, base: AiBase): string[] {
  const extensions = [...code.matchAll(CLASS)].filter(([, , parents = '']) => /\bAsync\w+Extension\b/.test(parents));
  const calls = extensions.flatMap(([, , , body = '']) => [...body.matchAll(OWN_CALL)].map(([, name = '']) => name));
  const baseCode = pythonFiles(path.join(base.importFolder, 'ten_ai_base')).map(readCode).join('\n');
  const defined = new Set(
    [...`${code}\n${baseCode}`.matchAll(DEFINITION)].map((match) => match[1] ?? match[2] ?? match[3]),
  );
  return calls.filter((name) => !defined.has(name) && !HOOK.test(name));
}

/**
 * What an addon uses of `ten_ai_base` that this copy lacks. Manifests ask only for "0.7",
 * so the version does not tell, and the code is read instead.
 */
export function baseGaps(code: string[], base: AiBase): string[] {
  const all = code.join('\n');
  return [...new Set([...missingImports(all, base), ...missingMethods(all, base)])].sort();
}
