/** A migration file as a document, which knows what plain data do not: positions, and how values are spelled. */
import { editorOf } from '../../../document/document.js';
import { Fragment } from '../../../document/edits/fragment.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { isFloat, kindOf, mapChildren } from '../../../document/basics/values.js';
import { loadFormat } from '../../../formats/index.js';
import type { Source } from './source.js';

export const openSource = async ({ name, text, format }: Source): Promise<ConfigDocument> =>
  (await loadFormat({ name: format })).parse(text, { file: name });

/** Where the entry stands, or else the nearest one that holds it. */
export function positionOf(doc: ConfigDocument, at: Path): { line: number; column: number } {
  return at.length ? (doc.locate(at) ?? positionOf(doc, at.slice(0, -1))) : { line: 1, column: 1 };
}

/** The value there in a form that keeps its kind over any old value: `1` is written as an integer, and `1.0` as a float. */
export function writtenValue(doc: ConfigDocument, at: Path): unknown {
  const editor = editorOf(doc);
  const visit = (value: unknown, path: Path): unknown => {
    if (kindOf(value) !== 'scalar') return mapChildren(value, (child, key) => visit(child, [...path, key]));
    const isNumber = ['number', 'bigint'].includes(typeof value) || isFloat(value);
    const spelling = editor.nodeAt(path)?.entry.value ?? '';
    // Such as 0o644, 1_000_000 and a time to the microsecond.
    const isSpecial = isNumber ? /^[-+]?0\w|\d_|\de/i.test(spelling) : value instanceof Date;
    const fragment = isSpecial && editor.fragmentAt(path);
    if (fragment instanceof Fragment) return fragment.bare();
    return Number.isSafeInteger(value) ? BigInt(value as number) : value;
  };
  return visit(editor.snapshot(at, true), at);
}
