/** The data of a file of lines. */
import { type EmendError, errorAt } from '../../document/basics/errors.js';
import { frameOf } from '../../document/basics/frame.js';
import { limitExceeded, limitReason, limitsOf } from '../../document/basics/limits.js';
import { OWN_VALUE, partsOf } from '../../document/basics/nest-keys.js';
import type { ParseOptions, Path } from '../../document/basics/types.js';
import { type DataMap, childOf, isDeeperThan, isList, isMap, put } from '../../document/basics/values.js';
import { pathsOf } from '../keys/indexes.js';
import type { Dialect, Statement } from './dialect.js';
import { itemsIn } from './rows.js';
import { scan } from './scan.js';

export interface LineOptions extends ParseOptions {
  /** Whether repeated INI sections, `a[0]` in .properties and Python values of one item per line are lists. */
  lists?: boolean | undefined;
}

/** Whether a section can be there several times, and is then a list to the option `lists`. Git adds such sections up. */
export const repeatsSections = ({ headerNames, repeats }: Dialect): boolean => headerNames === 1 && repeats === 'list';

/** What holds the last key of `path`, made where it is missing. A value that is in the way becomes that map's own. */
function holderOf(root: DataMap, path: Path): DataMap {
  return path.slice(0, -1).reduce((holder, name, level) => {
    const old = childOf(holder, name);
    if (typeof path[level + 1] === 'number') put(holder, name as string, old ?? []);
    else if (!isMap(old)) put(holder, name as string, old === undefined ? {} : { [OWN_VALUE]: old });
    return holder[name] as DataMap;
  }, root);
}

function assign(map: DataMap, name: string | number, value: unknown, gathers: boolean): void {
  const old = childOf(map, name);
  if (isMap(old)) assign(old, OWN_VALUE, value, gathers);
  else if (isList(old)) old.push(value);
  else put(map, name as string, gathers && old !== undefined ? [old, value] : value);
}

/** The path of each pair of `lines`, in their order. */
export function indexedPaths(lines: string, dialect: Dialect, options: LineOptions): Path[] | undefined {
  if (!options.lists || !dialect.indexedKeys) return undefined;
  const keys: string[] = [];
  scan(lines, dialect, ({ type, keys: [key] }) => type === 'pair' && keys.push(key!.name as string));
  return pathsOf(keys, limitsOf(options).maxDepth);
}

/** The items of a pair whose value is a list by its rows. */
export const rowItems = ({ value }: Statement, dialect: Dialect, { lists }: LineOptions): string[] | undefined =>
  lists && dialect.itemRows && value.includes('\n') ? itemsIn(value) : undefined;

export function readLines(text: string, dialect: Dialect, options: LineOptions): unknown[] {
  const invalid = (reason: string, within: string, at: number): EmendError =>
    errorAt('PARSE_ERROR', `Invalid ${dialect.name}: ${reason}`, within, at, options.file);
  if (text.startsWith('\uFEFF')) throw invalid('a second byte order mark', text, 0);
  const strayCr = text.includes('\n') ? text.search(/\r(?!\n)/) : -1;
  if (strayCr >= 0) throw invalid('one line ends in CR alone; save the file with LF or CRLF', text, strayCr);
  // Nearly any text is a valid file of lines, so this is all that tells of a binary file or the wrong encoding.
  if (text.includes('\0')) throw invalid('a NUL character; is the file UTF-16, or no text?', text, text.indexOf('\0'));
  const { lines } = frameOf(text);
  const { maxDepth } = limitsOf(options);
  const { repeats, dottedKeys, looseKeys } = dialect;
  const paths = indexedPaths(lines, dialect, options)?.reverse();
  const root: DataMap = {};
  const sections = new Map<string, DataMap[]>();
  let section = root;

  const enter = (names: string[], start: number): DataMap => {
    const [name] = names as [string];
    const earlier = options.lists && repeatsSections(dialect) ? sections.get(name) : undefined;
    if (!earlier) {
      const map = holderOf(root, [...names, OWN_VALUE]);
      sections.set(name, [map]);
      return map;
    }
    if (Object.hasOwn(earlier[0]!, OWN_VALUE))
      throw invalid(`${JSON.stringify(name)} is a key, and a list of sections too`, lines, start);
    put(root, name, earlier);
    return earlier[earlier.push({}) - 1]!;
  };

  scan(lines, dialect, (statement) => {
    const { type, start, keys, value, fault } = statement;
    if (fault) throw invalid(fault, lines, start);
    if (!keys.length) return;
    const first = keys[0]!.name as string;
    if (repeats === 'fault' && Object.hasOwn(type === 'header' ? root : section, first) && first !== 'DEFAULT')
      throw invalid(`${JSON.stringify(first)} is there twice`, lines, start);
    if (type === 'header') return void (section = enter(keys.map(({ name }) => name) as string[], start));
    if (section === root && looseKeys === 'fault') throw invalid('a key before the first section', lines, start);
    const path = paths?.pop() ?? (dottedKeys ? partsOf(first) : [first]);
    if (path.length > maxDepth)
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), lines, start, options.file);
    assign(holderOf(section, path), path.at(-1)!, rowItems(statement, dialect, options) ?? value, repeats === 'list');
  });
  if (isDeeperThan(root, maxDepth)) throw limitExceeded('maxDepth', options);
  return [root];
}
