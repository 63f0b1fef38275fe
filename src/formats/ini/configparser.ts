/** What `configparser` does beyond reading lines: it makes keys lower case, and fills in `%(key)s`. */
import type { Mark } from '../../document/basics/marks.js';
import { equal, groupBy, isList, valueAt } from '../../document/basics/values.js';
import { targetOf } from '../../document/edits/edit.js';
import { Fragment } from '../../document/edits/fragment.js';
import type { AliasUpdate } from '../../document/edits/syntax.js';
import { keepingColumns } from '../../document/habits/alignment.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { printEntry } from '../../document/tree/print.js';
import type { Dialect } from '../lines/dialect.js';
import type { Wrapper } from '../lines/links.js';
import { recut } from '../lines/row-lists.js';
import { itemsIn } from '../lines/rows.js';

const REFERENCE = /%%|%\(([^)\n]+)\)s/g;
const DEFAULTS = 'DEFAULT';

const lower = (name: unknown): string => String(name).toLowerCase();

/** Warns of a new key that differs from another of its section only in letter case. */
function warnOfTwinKeys(): Wrapper {
  /** The names that each section has or once had, by their lower case. */
  const known = new WeakMap<PathNode, Map<string, string[]>>();
  return ({ edit, root, context: { report } }, perform) => {
    perform();
    const path = edit.op === 'add' ? edit.path : targetOf(edit);
    const section = path && path.length <= 2 ? root.child(path[0]!) : undefined;
    if (!section) return;
    const all = (): string[] => [...section.members].map(({ name }) => name as string);
    if (!known.has(section)) known.set(section, groupBy(all(), lower));
    const names = known.get(section)!;
    for (const name of path!.length === 2 ? [path![1] as string] : all()) {
      const alike = names.get(lower(name)) ?? [];
      const twin = alike.find((other) => other !== name && section.child(other));
      names.set(lower(name), [...new Set(alike).add(name)]);
      if (!twin) continue;
      const effect = `takes ${[twin, name].sort().join(' and ')} for one key and fails, unless it is told to keep their case`;
      report.warnings.push({ code: 'READ_DIFFERENTLY', path: path!, reader: 'configparser', effect });
    }
  };
}

interface Use {
  node: PathNode;
  name: string;
}

/** Each `%(name)s` that no key of the file answers, or with `isAnswered`, each that one does. */
function usesIn(root: PathNode, isAnswered: boolean): Use[] {
  const keysOf = (section: PathNode | undefined): string[] =>
    [...(section?.members ?? [])].map(({ name }) => lower(name));
  const defaults = keysOf(root.child(DEFAULTS));
  const sections = [...root.members];
  return sections.flatMap((section) => {
    // A default is filled in for whichever section asks for it.
    const keys = new Set(section.name === DEFAULTS ? sections.flatMap(keysOf) : [...defaults, ...keysOf(section)]);
    return [...section.members].flatMap((node) =>
      [
        ...printEntry({ ...node.entry, after: '', below: '' })
          .replace(/^\s*[#;].*/gm, '')
          .matchAll(REFERENCE),
      ].flatMap(([, name]) => (name && keys.has(lower(name)) === isAnswered ? { node, name } : [])),
    );
  });
}

const markOf = (name: string): Mark => ({ kind: 'reference', text: `%(${name})s` });

/** `%(key)s` follows a rename. One that an edit leaves without its key is told of. */
const followInterpolation =
  (dialect: Dialect): Wrapper =>
  ({ edit, root, data, context: { file, report } }, perform) => {
    const target = targetOf(edit);
    const isCopy = 'value' in edit && edit.value instanceof Fragment;
    const takesKeys = !!target || edit.op === 'remove' || edit.op === 'commentOut';
    const named = file.once(
      REFERENCE,
      () => new Set([...file.text.matchAll(REFERENCE)].flatMap(([, name]) => (name ? lower(name) : []))),
    );
    const mayMatter = (): boolean =>
      isCopy ||
      edit.path.length < 2 ||
      named.has(lower(edit.path[1])) ||
      String(valueAt(data, edit.path)).includes('%(');
    if (!(isCopy || takesKeys) || edit.path.length > 2 || !named.size || !mayMatter()) return perform();
    const answered = new Set(usesIn(root, true).map(({ name }) => lower(name)));
    const wasBroken = new Set(usesIn(root, false).map(({ node, name }) => [node.path, lower(name)].join()));
    perform();
    const isNewlyBroken = ({ node, name }: Use): boolean =>
      answered.has(lower(name)) && !wasBroken.has([node.path, lower(name)].join());
    const updates: AliasUpdate[] = [];
    for (const { node, name } of usesIn(root, false).filter(isNewlyBroken)) {
      const { entry, path } = node;
      const [section, key] = target?.length === 2 && lower(edit.path[1]) === lower(name) ? target : [];
      if (!(section === DEFAULTS || section === path[0]) || /[)%]/.test(String(key)) || entry.kind !== 'scalar') {
        report.warnings.push({ code: 'REFERENCE_BROKEN', path, mark: markOf(name), cause: 'gone' });
        continue;
      }
      named.add(lower(key));
      const follow = (all: string, own?: string): string => (own === name ? `%(${key})s` : all);
      const rows = entry.value
        .split('\n')
        .map((row, at) => (at && /^\s*[#;]/.test(row) ? row : row.replace(REFERENCE, follow)));
      keepingColumns(entry, () => (entry.value = rows.join('\n')));
      updates.push({ path, data: recut(node, dialect, () => undefined) });
    }
    return updates;
  };

/** A list that is set over a text of several rows changes only the rows that differ, so their comments stay. */
const amendWithList =
  (dialect: Dialect): Wrapper =>
  ({ edit, root, data, context: { spelling } }, perform) => {
    const [old, items] = [valueAt(data, edit.path), edit.op === 'set' && edit.value];
    const isRow = (item: unknown): boolean => typeof item === 'string' && /^[^\s#;](?:.*\S)?$/.test(item);
    if (typeof old !== 'string' || !isList(items) || !items.every(isRow)) return perform();
    const node = root.at(edit.path)!;
    const isSame = old.includes('\n') && equal(itemsIn(old), items);
    if (!isSame && !spelling.amendString!(node.entry, old, (old[0] === '\n' ? '\n' : '') + items.join('\n')))
      return perform();
    recut(node, dialect, ({ value }) => itemsIn(value));
  };

export const configparserWrappers = (dialect: Dialect): Wrapper[] => [
  warnOfTwinKeys(),
  followInterpolation(dialect),
  amendWithList(dialect),
];
