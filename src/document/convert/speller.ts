/** Asks a target's `Spelling` and `Nesting` how it writes one key or value, in a file that has nothing else. */
import { ifSupported } from '../basics/errors.js';
import { equal, float } from '../basics/values.js';
import { spellKeys, unspelled } from '../edits/keys.js';
import type { Syntax } from '../edits/syntax.js';
import { isFloatText, isNumeric } from '../habits/numbers.js';
import { cutFile } from '../tree/cut.js';
import { type Entry, newCollection, newEntry, setKeys } from '../tree/nodes.js';
import { PathNode } from '../tree/path-node.js';
import { keyText, printEntry } from '../tree/print.js';
import { type Name, newItem } from '../tree/spans.js';
import type { Part } from './part.js';

/** Where an entry is written. */
export interface LineContext {
  indent: string;
  inBrackets: boolean;
}

/** How a number was written. */
export const numberText = ({ text, value }: Part): string | undefined =>
  isNumeric(value) && /^[-+]?[\d.][\w.+-]*$/.test(text) ? text : undefined;

export class Speller {
  /** Whether maps go under headers, whether values can be in brackets, and whether a whole file has to be. */
  readonly hasHeaders: boolean;
  readonly hasBrackets: boolean;
  readonly bracketsRoot: boolean;
  private readonly root: Entry;

  constructor(readonly syntax: Syntax) {
    const { file, nesting, spelling } = syntax;
    const emptyRoot = (): Entry => cutFile('', file.grammar.roots(''), file).entries[0]!;
    this.root = emptyRoot();
    const node = new PathNode(undefined, newItem(), [...this.root.keys]);
    this.hasHeaders = ifSupported(() => nesting.formOf?.(node, ['a'], { b: 1 }, {})) === 'section';
    this.hasBrackets = equal(
      ifSupported(() => file.grammar.readValue('[[]]')),
      [[]],
    );
    const filled = emptyRoot();
    spelling.makeRoom(filled, { a: 1 }, true);
    this.bracketsRoot = filled.layout === 'inline';
  }

  /** A key with its scalar, or with empty brackets. */
  entry(part: Part, where: LineContext): string {
    const { spelling, file } = this.syntax;
    const entry = part.parent ? this.blank([part.name ?? newItem()], where, 'inline') : this.blankRoot();
    const text = numberText(part);
    if (part.kind === 'map' || part.kind === 'list') spelling.writeEmpty(entry, part.kind);
    else if (
      text &&
      Object.is(
        ifSupported(() => file.grammar.readValue(text)),
        part.value,
      )
    )
      spelling.writeRaw(entry, text);
    else spelling.writeScalar(entry, text && isFloatText(text) ? float(part.value as number) : part.value);
    return printEntry(entry).slice(entry.indent.length).replaceAll(file.eol, '\n').replace(/\n$/, '');
  }

  /** A key whose value is on the lines below. */
  key(part: Part, where: LineContext): string {
    const entry = this.blank([part.name ?? newItem()], where, 'inline');
    return keyText(entry) + entry.separator.trimEnd();
  }

  header(names: readonly Name[]): string {
    return printEntry(this.blank(names, { indent: '', inBrackets: false }, 'section')).trimEnd();
  }

  private blankRoot(): Entry {
    return newEntry(this.root.parent, this.root.keys, 'scalar', 'inline');
  }

  private blank(names: readonly Name[], { indent, inBrackets }: LineContext, layout: 'inline' | 'section'): Entry {
    const collection = newCollection(this.syntax.file, this.root, inBrackets);
    const keys = names.map(unspelled);
    const entry = newEntry(collection, keys, layout === 'section' ? 'map' : 'scalar', layout);
    collection.entries.push(entry);
    Object.assign(entry, { indent, eol: inBrackets ? '' : '\n' });
    setKeys(
      entry,
      spellKeys(keys, collection, () => undefined, this.syntax),
    );
    this.syntax.spelling.introduce(entry);
    return entry;
  }
}
