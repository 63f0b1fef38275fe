/** What a release changes in a config, for its users to read. */
import type { Path } from '../../../document/basics/types.js';
import { entriesOf, isList, isMap } from '../../../document/basics/values.js';
import { pairSettings } from '../../../document/compare/compare.js';
import { areOpened, haveSameValue } from '../../../document/compare/differences.js';
import type { Setting } from '../../../document/compare/setting.js';
import { descendants } from '../../../document/matching/nodes.js';
import { printed } from '../../../document/paths/compare.js';
import { ANY_ITEM, describePath, samePath } from '../../../document/paths/path.js';
import { type Operation, addressesOf } from '../declarative/inspect.js';
import { openText } from '../texts.js';
import type { FileRelease } from './releases.js';

export interface Note {
  kind: 'renamed' | 'removed' | 'new' | 'changed';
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
  const nameOf = ({ path }: Setting): string =>
    describePath([...(key ? [key] : []), ...path.map((one) => (typeof one === 'number' ? ANY_ITEM : one))]);
  const hasPairedPart = (setting: Setting): boolean => [...descendants(setting)].some(({ counterpart }) => counterpart);
  const explanationOf = (setting: Setting): string =>
    [setting.comment('above'), setting.comment('inline')].join('\n').trim();

  const visitOld = (setting: Setting): void => {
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

  for (const roots of pairSettings(await openText(old), await openText(next), { comments: true, moves })) {
    for (const child of roots.old?.children ?? []) if (typeof child.key === 'string') visitOld(child);
    if (roots.next?.isTable) roots.next.children.forEach(visit);
    else if (roots.next) visit(roots.next);
  }
  return notes;
}

/** Where a project has no default files, its declarative operations say what they can. */
export function notesOfOperation(operation: Operation): Note[] {
  const given = operation.given as { to?: string; default?: unknown; value?: unknown; comment?: string };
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
        return [{ kind: 'changed', path, value: given.value }];
      default:
        return [];
    }
  });
}

const HEADINGS: Record<Note['kind'], string> = {
  renamed: 'Renamed',
  removed: 'Removed',
  new: 'New',
  changed: 'Changed defaults',
};

/** On one line, as YAML or JSON would have it in brackets. */
export function inline(value: unknown): string {
  if (!isList(value) && !isMap(value)) return typeof value === 'string' ? JSON.stringify(value) : printed(value);
  const parts = entriesOf(value).map(
    ([key, child]) => (isList(value) ? '' : `${describePath([key])}: `) + inline(child),
  );
  return isList(value) ? `[${parts.join(', ')}]` : parts.length ? `{ ${parts.join(', ')} }` : '{}';
}

function code(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

const LONGEST_VALUE = 80;

function lineOf({ kind, path, to, old, value, example, explanation }: Note): string {
  const shown = (one: unknown): string | false =>
    one !== undefined && inline(one).length <= LONGEST_VALUE && code(inline(one));
  if (kind === 'renamed') return `${code(path)} is now ${code(to!)}`;
  if (kind === 'changed')
    return (
      code(path) +
      (shown(value) ? ` is now ${shown(value)}${shown(old) ? ` (was ${shown(old)})` : ''}` : ' has another default')
    );
  const aside = shown(value) ? ` (default ${shown(value)})` : shown(example) ? ` (such as ${shown(example)})` : '';
  // Outside of code, Markdown would take `<name>` for a tag, and hide it.
  const words = explanation?.replace(/\s+/g, ' ').replace(/`[^`]*`|</g, (found) => (found === '<' ? '&lt;' : found));
  return code(path) + aside + (words ? `: ${words}` : '');
}

export function notesAsMarkdown(title: string, notes: readonly Note[]): string {
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = new Set(notes.filter((note) => note.kind === kind).map((note) => `- ${lineOf(note)}\n`));
    return lines.size ? `### ${heading}\n\n${[...lines].join('')}` : [];
  });
  return [`## ${title}\n`, ...(sections.length ? sections : ['No setting has changed.\n'])].join('\n');
}
