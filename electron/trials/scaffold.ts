import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EXTENSION_NAME } from '../../shared/contract/trials';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import type { FileKey } from '../../shared/model/snapshot';
import { productPath } from '../platform/paths';
import { causeOf, namesIn } from '../workspace/disk';

type Files = [name: string, text: string][];

function filesIn(folder: string, prefix = ''): Files {
  return namesIn(folder)
    .filter((name) => !/^\.|^(__pycache__|node_modules)$/.test(name))
    .flatMap((name): Files => {
      const file = path.join(folder, name);
      return statSync(file).isDirectory()
        ? filesIn(file, `${prefix}${name}/`)
        : [[prefix + name, readFileSync(file, 'utf8')]];
    });
}

function templateFiles(language: 'nodejs' | 'python'): Files {
  const templates = productPath('addons', 'templates');
  const base = language === 'nodejs' ? filesIn(productPath('addons', 'tts_base', 'src'), 'src/tts-base/') : [];
  return [...filesIn(path.join(templates, 'tts_common')), ...filesIn(path.join(templates, `tts_${language}`)), ...base];
}

/** Writes a working TTS extension into the app, and gives its folder. It never writes over anything. */
export function createTtsExtension(app: App, name: string, language: 'nodejs' | 'python'): FileKey {
  if (!EXTENSION_NAME.test(name)) {
    throw new UserError('An extension name has lower-case letters, digits and underscores, and starts with a letter.');
  }
  const key = `${app.generation.packagesFolder}/extension/${name}`;
  const folder = path.join(app.snapshot.root, key);
  if (app.addons.has(name)) throw new UserError(`There is already an addon named ${name}. Choose another name.`);
  if (existsSync(folder)) throw new UserError(`${key} already exists. Choose another name.`);

  const spellings: Record<string, string> = {
    my_tts: name,
    MY_TTS: name.toUpperCase(),
    MyTts: name.replace(/(?:^|_+)(.?)/g, (_, letter: string) => letter.toUpperCase()),
    '../../../tts_base/src/': './tts-base/',
  };
  const files = templateFiles(language);
  try {
    for (const [file, text] of files) {
      mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      const named = text.replace(
        /my_tts|MY_TTS|MyTts|(?:\.\.\/){3}tts_base\/src\//g,
        (word) => spellings[word] ?? word,
      );
      writeFileSync(path.join(folder, file), named);
    }
  } catch (error) {
    if (existsSync(folder)) rmSync(folder, { recursive: true });
    throw new UserError(`Cannot write ${key}: ${causeOf(error)}`);
  }
  return key;
}
