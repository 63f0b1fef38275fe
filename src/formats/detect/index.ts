/** Tells a file's format from its path and, where that leaves doubt, from its text. */
import { withoutBom } from '../../document/basics/frame.js';
import { type FileFormat, formatNamed } from '../words.js';
import { COPY_SUFFIX, ENV_FILE, FOREIGN, OPEN_NAME, TEMPLATE_SUFFIX, wordForName } from './names.js';
import { guessByText, isFlat, isHocon } from './text.js';

/** A format, or why a file has none of them. */
export type Verdict = FileFormat | { refusal: string };

/** Extensions that several syntaxes share, each with the usual one. */
const SHARED = new Map(Object.entries({ conf: 'hocon', cfg: 'ini', ini: 'ini', cnf: 'ini-mysql' }));
/** A tag of a Go template. The `${{` of CI files is none. */
const ACTION = /(?<!\$)\{\{-?\s*(?:[.$(]|\/\*|[a-z]\w*(?:\s|\}\}))/i;

const extensionOf = (path: string): string => /\.([^./]+)$/.exec(path)?.[1] ?? '';

const chosen = (word: string, reason: string): Verdict =>
  word === FOREIGN ? { refusal: `Emend cannot read this file, because ${reason}` } : { ...formatNamed(word)!, reason };

function byName(path: string, text: string, mayBeTemplate: boolean): Verdict | undefined {
  const extension = extensionOf(path);
  const plain = SHARED.has(extension) ? undefined : formatNamed(extension);
  if (plain?.name === 'yaml' && mayBeTemplate && ACTION.test(text))
    return chosen('yaml-template', 'its path is that of a template, and it has tags');
  if (plain) return plain;
  const word = wordForName(path);
  if (word && extension === 'conf' && isHocon(text, word === FOREIGN)) return chosen('hocon', 'its text looks so');
  if (word)
    return chosen(word, word === FOREIGN ? 'it is named after a program that has a syntax of its own' : 'of its name');
  if (!SHARED.has(extension) && ENV_FILE.test(path)) return formatNamed('env');
  if (!TEMPLATE_SUFFIX.test(path)) return undefined;
  const isYaml = /\.ya?ml$/.test(path.replace(TEMPLATE_SUFFIX, ''));
  return isYaml
    ? chosen('yaml-template', `its name ends in .${extension}`)
    : { refusal: 'Of templates, Emend reads only YAML' };
}

function byText(path: string, text: string): Verdict {
  const extension = extensionOf(path);
  const isOpen = !!text && OPEN_NAME.test(path);
  const guess = isOpen ? guessByText(text, extension) : undefined;
  if (guess) return chosen(guess.word, guess.reason);
  if (SHARED.has(extension)) {
    const usual = chosen(SHARED.get(extension)!, `its name ends in .${extension}`);
    return extension === 'conf' && isFlat(text) ? { ...usual, mayBeFlat: true } : usual;
  }
  return { refusal: `Cannot tell the format from the file name${isOpen ? ' or its text' : ''}` };
}

export function detect(file: string, source = ''): Verdict {
  const text = withoutBom(source);
  let path = file.toLowerCase().replaceAll('\\', '/');
  const mayBeTemplate = /(?:^|\/)templates\/|\.(?:tmpl|tpl|template)$/.test(path);
  for (; ; path = path.replace(COPY_SUFFIX, '')) {
    const named = byName(path, text, mayBeTemplate);
    if (named || !COPY_SUFFIX.test(path)) return named ?? byText(path, text);
  }
}
