/** The operations for what was added, changed or removed. They leave alone whatever an owner has made their own. */
import type { Path } from '../../../document/basics/types.js';
import { childOf, equal, isFloat, isList, isMap, kindOf, mapChildren, raw } from '../../../document/basics/values.js';
import { haveSameValue } from '../../../document/compare/differences.js';
import type { Setting } from '../../../document/compare/setting.js';
import { descendants } from '../../../document/matching/nodes.js';
import { formatPath, samePath } from '../../../document/paths/path.js';
import { type WrittenOperation, celLiteral, filterFor, namingFieldIn, placementOf } from './written-operation.js';

type Fields = WrittenOperation['fields'];

const inside = (address: string, key: string): string => (address ? `${address}.` : '') + formatPath([key]);

const liveIn = (setting: Setting): Setting[] => setting.children.filter(({ isLive }) => isLive);

/** Holds where the owner has left the default. */
const isDefault = ({ editor, path, value }: Setting): string =>
  Number.isNaN(value) ? 'value != value' : `value == ${celLiteral(editor.snapshot(path))}`;

/** As the new file has it, with `1.0` and `0o644` spelled so. */
function valueOf({ editor, path }: Setting): unknown {
  const visit = (value: unknown, at: Path): unknown => {
    if (kindOf(value) !== 'scalar') return mapChildren(value, (child, key) => visit(child, [...at, key]));
    const spelling = typeof value === 'number' || isFloat(value) ? editor.spellingAt(at) : undefined;
    // These read alike in TOML and in YAML.
    return /^(?:0x[\da-fA-F]+|0o[0-7]+|(?:0|[1-9]\d*)\.\d+0)$/.test(spelling ?? '') ? raw(spelling!) : value;
  };
  return visit(editor.snapshot(path, true), path);
}

/** The settings must be paired by path. `versionKey` is Emend's to write. */
export function valueOperations(oldRoot: Setting, newRoot: Setting, versionKey: Path | undefined): WrittenOperation[] {
  const found: Fields[] = [];
  // Removing comes last, so that a table does not go with its last old key.
  const removals: Fields[] = [];
  const isVersion = ({ path }: Setting): boolean => !!versionKey && samePath(path, versionKey);

  /** `optional`: an owner who has deleted its table does not get a part of that back. */
  const add = (next: Setting, path: string, more: object): void => {
    if (isVersion(next)) return;
    const hasRemark = (one: Setting): boolean =>
      one.isLive && !!(one.introduction(oldRoot.editor) || one.comment('inline'));
    const isOpened = isMap(next.value) && [...descendants(next)].some((one) => hasRemark(one) || isVersion(one));
    const [comment, inline] = [next.introduction(oldRoot.editor) || undefined, next.comment('inline')];
    found.push({ op: 'add_field', path, default: isOpened ? {} : valueOf(next), comment, ...more });
    if (isOpened) for (const child of liveIn(next)) add(child, inside(path, String(child.key)), { optional: true });
    if (inline) found.push({ op: 'set_comment', path, comment: inline, inline: true, when: isDefault(next) });
  };

  const remove = (old: Setting, path: string): void => {
    if (isVersion(old)) return;
    if (old.counterpart && !old.counterpart.isLive) {
      removals.push({ op: 'comment_out', path, when: isDefault(old) });
      return;
    }
    removals.push({ op: 'remove_field', path, when: isDefault(old) });
    if (!path.endsWith(']'))
      removals.push({ op: 'warn', path, message: `${path} is no longer a setting; your value is kept` });
  };

  const visitMap = (old: Setting, next: Setting, address: string): void => {
    for (const child of liveIn(next)) {
      const [twin, path] = [old.child(child.key), inside(address, String(child.key))];
      if (twin?.isLive) visit(twin, child, path);
      else {
        const placement = placementOf(child, old.editor, old.path, ({ isLive }) => isLive);
        add(child, path, { ...placement, optional: !!old.parent || undefined });
      }
    }
    for (const child of liveIn(old))
      if (!next.child(child.key)?.isLive) remove(child, inside(address, String(child.key)));
  };

  /** Returns whether the items could be told by name. No operation puts a new one between others. */
  const visitNamedItems = (old: Setting, next: Setting, address: string): boolean => {
    const field = namingFieldIn(old.editor.snapshot(old.path), next.value);
    if (!field) return false;
    const nameOf = ({ value }: Setting): string => childOf(value, field) as string;
    const [olds, news] = [old, next].map(({ children }) => new Map(children.map((item) => [nameOf(item), item]))) as [
      Map<string, Setting>,
      Map<string, Setting>,
    ];
    const kept = [...olds.keys()].filter((name) => news.has(name));
    if (!kept.length || !equal(kept, [...news.keys()].slice(0, kept.length))) return false;
    for (const [name, item] of news) {
      const twin = olds.get(name);
      if (twin) visit(twin, item, address + filterFor(field, name));
      else {
        const when = `!value.exists(item, item[?${celLiteral(field)}].orValue(null) == ${celLiteral(name)})`;
        const comment = item.comment('above') || undefined;
        found.push({ op: 'append', path: address, value: valueOf(item), comment, when, optional: true });
      }
    }
    for (const [name, item] of olds) if (!news.has(name)) remove(item, address + filterFor(field, name));
    return true;
  };

  const visit = (old: Setting, next: Setting, address: string): void => {
    if (haveSameValue(old, next) || isVersion(next)) return;
    const takesKeys = isMap(old.value) || (old.editor.isVacant(old.path) && liveIn(next).length > 0);
    if (isMap(next.value) && takesKeys) return visitMap(old, next, address);
    if (isList(next.value) && visitNamedItems(old, next, address)) return;
    found.push({ op: 'set_value', path: address, value: valueOf(next), when: isDefault(old), optional: true });
  };

  visit(oldRoot, newRoot, '');
  return [...found, ...removals].map((fields) => ({ fields }));
}
