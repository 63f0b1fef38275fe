import type { ParseOptions } from '../../document/basics/types.js';
import type { DataMap } from '../../document/basics/values.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { unsupportedIn } from '../../document/tree/grammar.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { headerIndent } from './header-indent.js';
import { outlineBrackets, outlineLines } from './outline.js';
import { read } from './read.js';
import { usesVersion11 } from './spell.js';
import { TomlSpelling } from './spelling.js';
import { accommodate, fitsTable, formOf, movesInPlace, tablePoint } from './tables.js';
import { SIMPLE_KEY, STRING } from './tokens.js';

const KEY = String.raw`(?:${SIMPLE_KEY})(?:\s*\.\s*(?:${SIMPLE_KEY}))*`;
const ENTRY_START = new RegExp(String.raw`^(?:${KEY}\s*=\s*|\[\[?\s*${KEY}\s*\]\]?\s*(?=#|$))`);

export function tomlSyntax(text: string, options: ParseOptions): Syntax {
  /** Version 1.1's syntax is written only into a file that has some. */
  const allows = (snippet: string): boolean =>
    !usesVersion11(snippet) || file.once(usesVersion11, () => usesVersion11(text));
  const file: SourceFile = new SourceFile(text, options, {
    name: 'TOML',
    commentMarkers: ['#'],
    stringPattern: STRING,
    merges: true,
    rootIsMap: true,
    entryStart: ENTRY_START,
    read: (whole) => read(whole, options),
    readValue(value) {
      // Nothing may follow the value, not even a comment: the brace would not close.
      const [data] = read(`k={v=${value}}`, options) as [{ k: DataMap }];
      const isOne = Object.keys(data).length === 1 && Object.keys(data.k).length === 1 && !value.endsWith(',');
      if (!isOne || !allows(`v=${value}`)) throw unsupportedIn(this, value);
      return data.k.v;
    },
    readLine: (line) => read(line, options) && outlineLines(line)[0],
    roots: (whole) => [{ start: 0, end: whole.length, kind: 'map', layout: 'bare' }],
    outline: (part, layout) => (layout === 'inline' ? outlineBrackets(part) : outlineLines(part)),
  });
  const nesting: Nesting = {
    formOf,
    insertionPointFor: tablePoint,
    movesInPlace,
    accommodate,
    indentFor: headerIndent,
    fits: (fragment, parent, names, near) =>
      fitsTable(fragment, parent, names, near) &&
      (!fragment.foreign || fragment.node.keys.every(({ entry }) => allows(entry.value + entry.body))),
  };
  return { file, spelling: new TomlSpelling(file), nesting };
}
