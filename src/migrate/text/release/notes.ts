/** What a release changes in a config, for its users to read. */
import type { Path } from '../../../document/basics/types.js';
import { pairSettings } from '../../../document/compare/compare.js';
import { areOpened, haveSameValue } from '../../../document/compare/differences.js';
import type { Setting } from '../../../document/compare/setting.js';
import { editorOf } from '../../../document/document.js';
import { descendants } from '../../../document/matching/nodes.js';
import { ANY_ITEM, describePath, samePath } from '../../../document/paths/path.js';
import { nameOfFormat } from '../../../formats/words.js';
import { type Operation, addressesOf } from '../declarative/inspect.js';
import { openText } from '../texts.js';
import type { FileRelease } from './releases.js';

export interface Note {
  /** For `format`, `path` is the file's key if there are several, and `old` and `value` name the formats. */
  kind: 'format' | 'renamed' | 'removed' | 'new' | 'changed';
  /** As a migration spells it. */
  path: string;
  to?: string;
  /** The old and the new default. A setting that is commented out has none. */
  old?: unknown;
  value?: unknown;
  /** What a commented-out setting shows. */
  example?: unknown;
  explanation?: string;
}

/** From the default files. Only what a step moves is renamed, since only there does an owner's value go along. */
export async function notesOfRelease({ key, old, next, moves }: FileRelease, versionKey: Path): Promise<Note[]> {
  const notes: Note[] = [];
  const before = await openText(old);
  if (old.text !== undefined && old.format.name !== next.format.name)
    notes.push({ kind: 'format', path: key ?? '', old: nameOfFormat(old.format), value: nameOfFormat(next.format) });
  const nameOf = ({ path }: Setting): string =>
    describePath([...(key ? [key] : []), ...path.map((one) => (typeof one === 'number' ? ANY_ITEM : one))]);
  const hasPairedPart = (setting: Setting): boolean => [...descendants(setting)].some(({ counterpart }) => counterpart);
  const explanationOf = (setting: Setting): string =>
    [setting.introduction(editorOf(before)), setting.comment('inline')].join('\n').trim();

  const visitOld = (setting: Setting): void => {
    // A comment such as `IMPORTANT:` only looks like a setting.
    if (!setting.isLive && setting.value === null && !setting.children.length) return;
    if (!setting.counterpart && !hasPairedPart(setting)) notes.push({ kind: 'removed', path: nameOf(setting) });
    else if (setting.isTable) setting.children.forEach(visitOld);
  };

  const visit = (setting: Setting): void => {
    const { counterpart: twin, isLive, value, children } = setting;
    const path = nameOf(setting);
    if (samePath(setting.path, versionKey)) return;
    if (!twin) {
      // A table is told key by key where its keys have explanations of their own.
      const isOpened = setting.isTable && (hasPairedPart(setting) || children.some(explanationOf));
      const explanation = explanationOf(setting);
      const shown = isOpened ? {} : isLive ? { value } : { example: value };
      if (!isOpened || (explanation && !hasPairedPart(setting)))
        notes.push({ kind: 'new', path, ...shown, ...(explanation && { explanation }) });
      if (isOpened) children.forEach(visit);
      return;
    }
    if (setting.evidence) notes.push({ kind: 'renamed', path: nameOf(twin), to: path });
    if (setting.isTable && areOpened(twin, setting)) return children.forEach(visit);
    for (const inner of descendants(setting))
      if (inner.evidence) notes.push({ kind: 'renamed', path: nameOf(inner.counterpart!), to: nameOf(inner) });
    if (value !== undefined && twin.value !== undefined && !haveSameValue(twin, setting))
      notes.push({ kind: 'changed', path, old: twin.value, value });
    else if (setting.isTable) children.forEach(visit);
  };

  for (const roots of pairSettings(before, await openText(next), { comments: true, moves })) {
    for (const child of roots.old?.children ?? []) if (typeof child.key === 'string') visitOld(child);
    if (roots.next?.isTable) roots.next.children.forEach(visit);
    else if (roots.next) visit(roots.next);
  }
  return notes;
}

/** The old default, in a guard such as `value == 30`. */
function valueRequiredBy(guard = ''): unknown {
  try {
    return JSON.parse(/^value == (.*)/s.exec(guard)?.[1] ?? '');
  } catch {
    return undefined;
  }
}

/** Where a project has no default files, its declarative operations say what they can. */
export function notesOfOperation(operation: Operation): Note[] {
  const given = operation.given as { to?: string; default?: unknown; value?: unknown; comment?: string; when?: string };
  const { to = '', comment } = given;
  return addressesOf(operation).flatMap((path): Note[] => {
    switch (operation.name) {
      case 'rename_field':
        return [{ kind: 'renamed', path, to: path.replace(/(?:"(?:[^"\\]|\\.)*"|[^.]*)$/, () => to) }];
      case 'move_field':
        return [{ kind: 'renamed', path, to }];
      case 'remove_field':
      case 'drop_collection':
        return 'keys' in given
          ? (given.keys as string[]).map((key) => ({ kind: 'removed', path: `${path}.${key}` }))
          : [{ kind: 'removed', path }];
      case 'add_field':
      case 'add_collection':
        return [{ kind: 'new', path, value: given.default, ...(comment && { explanation: comment }) }];
      case 'set_value':
        return [{ kind: 'changed', path, old: valueRequiredBy(given.when), value: given.value }];
      default:
        return [];
    }
  });
}
