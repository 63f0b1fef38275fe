import { EmendError } from '../../document/basics/errors.js';
import { LARGE_TEXT } from '../../document/basics/limits.js';
import { valueAt } from '../../document/basics/values.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import type { Key } from '../../document/tree/nodes.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { isItem } from '../../document/tree/spans.js';
import { dottedForm } from '../keys/dotted-nesting.js';
import { extendsEarlier, isComplete, isOverridden, itemKeys, refersToItself } from './joined.js';
import { HoconLinks } from './links.js';
import type { SyntaxTree } from './nodes.js';
import type { HoconOptions } from './options.js';
import { outline, partsOf, rootSpan } from './outline.js';
import { parseSyntax, parseValueSyntax } from './parser.js';
import { resolve } from './read.js';
import { STRING } from './spell.js';
import { HoconSpelling } from './spelling.js';
import { marksIn, onlySubstitutions } from './substitutions.js';

const KEY = String.raw`(?:[\w-]+|"[^"\\]*")`;
const ENTRY_START = new RegExp(String.raw`^${KEY}(?:\.${KEY})*\s*(?:\+?=|:(?!//)|(?=\{))\s*`);

function grammarOf(options: HoconOptions, links: HoconLinks): Grammar {
  // The same text is read and then outlined.
  let latest: { text: string; tree: SyntaxTree } | undefined;
  const treeOf = (text: string): SyntaxTree => {
    if (latest?.text === text) return latest.tree;
    latest = undefined;
    latest = { text, tree: parseSyntax(text, options) };
    return latest.tree;
  };
  const lastUseOf = (text: string): SyntaxTree => {
    const tree = treeOf(text);
    if (text.length > LARGE_TEXT) latest = undefined;
    return tree;
  };
  const { env } = options;
  const isAbsent = (path: string[]): boolean =>
    valueAt(links.data, path) === undefined &&
    !(env && Object.hasOwn(env, path.join('.')) && env[path.join('.')] !== undefined);
  return {
    name: 'HOCON',
    commentMarkers: ['#', '//'],
    stringPattern: STRING,
    merges: true,
    optionalCommas: true,
    entryStart: ENTRY_START,
    read: (text) => [resolve(treeOf(text), text, options)],
    readValue(text) {
      const { root } = parseValueSyntax(text, options);
      if (root.start > 0 || root.end < text.length) throw unsupportedIn(this, text);
      const list = `[${text}]`;
      return (resolve(parseSyntax(list, options), list, { limits: options.limits }) as unknown[])[0] ?? null;
    },
    readLine: (line) => outline(parseSyntax(line).root, line)[0],
    roots: (text) => [rootSpan(treeOf(text).root)],
    outline: (text, layout) =>
      outline(
        layout === 'bare'
          ? lastUseOf(text).root
          : (partsOf(parseValueSyntax(text, options).root)[0] as SyntaxTree['root']),
        text,
      ),
    joinedLists: { extendsEarlier, itemKeys: (keys: readonly Key[]) => itemKeys(keys, links.data) },
    findMarks: marksIn,
    definesNothing: (value) =>
      value.startsWith('${?') && !!onlySubstitutions(value)?.every(({ optional, path }) => optional && isAbsent(path)),
  };
}

const nestingOf = (options: HoconOptions, links: HoconLinks): Nesting => ({
  formOf: dottedForm,
  fits({ soleEntry, node, data }, parent, names) {
    if (node.keys.some((key) => isOverridden(key, links.data))) {
      // Its data are written instead, and those must never be the environment's.
      if (!options.env) return false;
      throw new EmendError('UNSUPPORTED_VALUE', 'This edit would have to write out a value that a later map overrides');
    }
    if (!soleEntry && isItem(names.at(-1)!)) return false;
    return isComplete(node, data) && !([...parent.names, ...names].some(isItem) && refersToItself(node));
  },
  /** `log = debug` becomes `log.level = debug`. */
  movesInPlace: (source, parent, names) => parent === source && !isItem(source.name) && !names.some(isItem),
});

export function hoconSyntax(text: string, options: HoconOptions): Syntax {
  const links = new HoconLinks(options, text.includes('${'));
  const file = new SourceFile(text, options, grammarOf(options, links));
  return { file, spelling: new HoconSpelling(file, links), nesting: nestingOf(options, links), links };
}
