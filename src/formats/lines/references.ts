/** Keeps `${KEY}` pointing at a key that is renamed or moved. Nothing is ever expanded. */
import type { Mark } from '../../document/basics/marks.js';
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { type Edit, endsOf, targetOf } from '../../document/edits/edit.js';
import type { Report } from '../../document/edits/report.js';
import type { AliasUpdate, Context } from '../../document/edits/syntax.js';
import { keepingColumns } from '../../document/habits/alignment.js';
import { type Entry, isListItem } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { keyFor } from '../keys/indexes.js';
import type { Dialect, Reference } from './dialect.js';
import type { Wrapper } from './links.js';
import type { LineOptions } from './read.js';

export const markOf = (name: string): Mark => ({ kind: 'reference', text: `\${${name}}` });

export function followReferences(dialect: Dialect): Wrapper {
  const indexes = new WeakMap<PathNode, Referrers>();
  return ({ edit, root, context }, perform) => {
    if (!indexes.has(root)) indexes.set(root, new Referrers(root, dialect));
    perform();
    return indexes.get(root)!.mend(edit, context);
  };
}

class Referrers {
  /** The entries that have, or once had, a reference to each name or to a longer one. */
  private readonly referrers = new Map<string, Set<Entry>>();

  constructor(
    private readonly root: PathNode,
    private readonly dialect: Dialect,
  ) {
    for (const entry of open(root.entry).entries) if (!isListItem(entry)) this.note(entry);
  }

  /** After an edit. */
  mend(edit: Edit, context: Context): AliasUpdate[] {
    const { root } = this;
    const target = targetOf(edit);
    if (target || 'value' in edit) {
      const node = root.at(target ?? edit.path);
      const nodes = node === root ? [...root.members] : node ? [node] : [];
      for (const { keys } of nodes) for (const { entry } of keys) if (!isListItem(entry)) this.note(entry);
    }
    if (edit.op === 'remove' || edit.op === 'commentOut') this.warnOfOrphans(edit.path, context.report);
    if (/^(?:add|move|remove|commentOut)$/.test(edit.op))
      for (const path of endsOf(edit)) this.warnOfShift(path, context.report);
    return target && keyFor(target) !== keyFor(edit.path) ? this.follow(edit.path, target, context) : [];
  }

  private note(entry: Entry): void {
    for (const { name } of this.dialect.references!(entry.value)) {
      for (const { index } of name.matchAll(this.dialect.dottedKeys ? /[.[]|$/g : /$/g)) {
        const stem = name.slice(0, index);
        this.referrers.set(stem, (this.referrers.get(stem) ?? new Set<Entry>()).add(entry));
      }
    }
  }

  /** The entries of the file that refer to `path` or to what it holds, and where they do. */
  private referrersTo(path: Path): { entry: Entry; node: PathNode; references: Reference[] }[] {
    const stem = keyFor(path);
    const { lists } = this.root.entry.parent.file.options as LineOptions;
    const steps = !this.dialect.dottedKeys || path.at(-1) === OWN_VALUE ? [] : lists ? ['.', '['] : ['.'];
    const isMeant = ({ name }: Reference): boolean =>
      name === stem || steps.some((step) => name.startsWith(stem + step));
    return [...(this.referrers.get(stem) ?? [])].flatMap((entry) => {
      const node = this.nodeOf(entry);
      const references = this.dialect.references!(entry.value).filter(isMeant);
      return node && references.length ? { entry, node, references } : [];
    });
  }

  private nodeOf(entry: Entry): PathNode | undefined {
    const node = this.root.at(entry.keys.map(({ name }) => name));
    // Looking for it may have been what gave it the key of an own value.
    const own = node?.kind === 'map' ? node.child(OWN_VALUE) : node;
    return own?.keys.some((key) => key.entry === entry) ? own : undefined;
  }

  private warnOfOrphans(path: Path, report: Report): void {
    for (const { node, references } of this.referrersTo(path))
      report.warnings.push({
        code: 'REFERENCE_BROKEN',
        path: node.path,
        mark: markOf(references[0]!.name),
        cause: 'gone',
      });
  }

  /** The items after one that came or went have other indexes. */
  private warnOfShift(path: Path, report: Report): void {
    const [list, index] = [path.slice(0, -1), path.at(-1)];
    if (typeof index !== 'number') return;
    const isShifted = ({ name }: Reference): boolean => parseInt(name.slice(keyFor(list).length + 1)) >= index;
    for (const { node, references } of this.referrersTo(list)) {
      const effect = references
        .filter(isShifted)
        .map(({ name }) => `may now find another item at ${markOf(name).text}`)[0];
      if (effect) report.warnings.push({ code: 'READ_DIFFERENTLY', path: node.path, reader: 'Spring', effect });
    }
  }

  private follow(from: Path, to: Path, { file, report }: Context): AliasUpdate[] {
    const [oldStem, newStem] = [keyFor(from), keyFor(to)];
    const isSpellable = this.dialect.references!(`\${${newStem}}`)[0]?.name === newStem;
    if (!isSpellable) this.warnOfOrphans(from, report);
    // In its first definition, a key's own name is that of a variable outside the file, as in `PATH=$PATH:/bin`.
    const moved = this.root.at(to);
    const isOuter = (entry: Entry): boolean => moved?.kind === 'scalar' && entry === moved.first;
    return (isSpellable ? this.referrersTo(from).filter(({ entry }) => !isOuter(entry)) : []).flatMap(
      ({ entry, node, references }) => {
        let text = entry.value;
        for (const { name, start } of references.reverse()) {
          const needsBraces = text[start - 1] === '$' && /\W/.test(newStem);
          text = text.slice(0, start) + (needsBraces ? `{${newStem}}` : newStem) + text.slice(start + oldStem.length);
          report.lostMarks.push(markOf(name));
          report.respelledMarks.push(markOf(name));
          report.gainedMarks.push(markOf(newStem + name.slice(oldStem.length)));
        }
        keepingColumns(entry, () => (entry.value = text));
        this.note(entry);
        const { value: data } = this.dialect.statementAt(`k=${text}${file.eol}`, 0);
        return node.entry === entry ? { path: node.path, data } : [];
      },
    );
  }
}
