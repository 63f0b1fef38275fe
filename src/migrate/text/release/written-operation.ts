/** The operations that Emend writes for an author, and the text of their migration. */
import type { Path, Placement } from '../../../document/basics/types.js';
import { type DataMap, childOf, entriesOf, isList, isMap } from '../../../document/basics/values.js';
import type { Setting } from '../../../document/compare/setting.js';
import type { Editor } from '../../../document/editor/editor.js';
import { namingFieldOf } from '../../../document/matching/likeness.js';
import { printed } from '../../../document/paths/compare.js';
import { loadFormat } from '../../../formats/index.js';
import type { OperationName } from '../declarative/vocabulary.js';

export interface WrittenOperation {
  /** Those that are undefined are left out. */
  fields: { op: OperationName } & DataMap;
  /** A comment for the author. */
  remark?: string | undefined;
  /** Whether it is written commented out, for the author to switch on. */
  isOffer?: boolean;
}

export type MigrationFormat = 'toml' | 'yaml';

/** In the other format if `preferred` cannot hold a value: TOML has no null, and YAML no dates. */
export async function printMigration(
  heading: DataMap,
  operations: readonly WrittenOperation[],
  preferred: MigrationFormat,
): Promise<{ text: string; type: MigrationFormat }> {
  const holds = (test: (value: unknown) => boolean, value: unknown): boolean =>
    test(value) || entriesOf(value).some(([, child]) => holds(test, child));
  const needsYaml = (value: unknown): boolean => value === null || (typeof value === 'bigint' && !fitsInt(value));
  const type = holds(needsYaml, operations)
    ? 'yaml'
    : holds((value) => value instanceof Date, operations)
      ? 'toml'
      : preferred;
  return { text: await printAs(heading, operations, type), type };
}

const fitsInt = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

async function printAs(
  heading: DataMap,
  operations: readonly WrittenOperation[],
  type: MigrationFormat,
): Promise<string> {
  const { parse, stringify } = await loadFormat({ name: type });
  const defined = (map: DataMap): DataMap =>
    Object.fromEntries(Object.entries(map).filter(([, value]) => value !== undefined));
  const asComment = (text: string): string =>
    text.replace(/^( *)(?=.)/gm, (_, indent: string) => `${indent.slice(0, 2)}# ${indent.slice(2)}`);
  const indent = type === 'yaml' ? '  ' : '';
  const blocks = operations.map(({ fields, remark, isOffer }) => {
    const text = stringify({ operations: [defined(fields)] }).replace(/^operations:\n/, '');
    return (remark ? asComment(`${remark.replace(/^/gm, indent)}\n`) : '') + (isOffer ? asComment(text) : text);
  });
  const key = type === 'yaml' && operations.some(({ isOffer }) => !isOffer) ? 'operations:\n' : '';
  const top = Object.keys(defined(heading)).length ? stringify(defined(heading)) : '';
  return parse([top, key + blocks.join('\n')].filter(Boolean).join('\n')).toString();
}

/** A value of a config as an expression that equals it. */
export function celLiteral(value: unknown): string {
  if (isList(value)) return `[${value.map(celLiteral).join(', ')}]`;
  if (isMap(value)) {
    const pairs = Object.entries(value).map(([key, child]) => `${celLiteral(key)}: ${celLiteral(child)}`);
    return `{${pairs.join(', ')}}`;
  }
  if (value instanceof Date) {
    const text = JSON.stringify(printed(value));
    // A date with no offset is text to an expression.
    return /T.*[Z+-]/i.test(text) ? `timestamp(${text})` : text;
  }
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    return Number.isFinite(value) ? String(value).replace(/^-?\d+$/, '$&.0') : `double("${value}")`;
  if (typeof value === 'bigint' && !fitsInt(value))
    return BigInt.asUintN(64, value) === value ? `${value}u` : `${value}.0`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** The field by which a filter finds each item of these lists, wherever an owner has put it. */
export function namingFieldIn(...lists: unknown[]): string | undefined {
  const field = isList(lists[0]) ? namingFieldOf(lists[0]) : undefined;
  const tellsApart = (list: unknown): boolean => {
    const names = isList(list) ? list.map((item) => childOf(item, field!)) : [undefined];
    return names.every((name) => typeof name === 'string') && new Set(names).size === names.length;
  };
  return field !== undefined && /^[\w-]+$/.test(field) && lists.every(tellsApart) ? field : undefined;
}

/** Such as `[name=web]`. */
export const filterFor = (field: string, name: string): string =>
  `[${field}=${/^[\w./:@-]+$/.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`}]`;

/** Puts a new setting among its siblings as the new file has it. `holder` is the path of their table in `editor`. */
export function placementOf(
  setting: Setting,
  editor: Editor,
  holder: Path,
  willBeThere: (sibling: Setting) => boolean = () => false,
): Placement {
  const siblings = setting.parent!.children;
  const index = siblings.indexOf(setting);
  const isThere = ({ key }: Setting): boolean => editor.has([...holder, key]);
  const below = siblings.find((one, at) => at > index && isThere(one));
  const above = siblings.findLast((one, at) => at < index && (isThere(one) || willBeThere(one)));
  return !below ? {} : above ? { after: String(above.key) } : { before: String(below.key) };
}
