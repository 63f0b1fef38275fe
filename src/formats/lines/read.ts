/** The data of a file of lines. */
import { type EmendError, errorAt } from '../../document/basics/errors.js';
import { frameOf } from '../../document/basics/frame.js';
import { limitExceeded, limitReason, limitsOf } from '../../document/basics/limits.js';
import { OWN_VALUE, partsOf } from '../../document/basics/nest-keys.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { type DataMap, childOf, isDeeperThan, isList, isMap, put } from '../../document/basics/values.js';
import type { Dialect } from './dialect.js';
import { scan } from './scan.js';

/** The map at `names`, made where it is missing. A value that is in the way becomes that map's own. */
function mapAt(root: DataMap, names: readonly string[]): DataMap {
  return names.reduce((map, name) => {
    const old = childOf(map, name);
    if (!isMap(old)) put(map, name, old === undefined ? {} : { [OWN_VALUE]: old });
    return map[name] as DataMap;
  }, root);
}

function assign(map: DataMap, name: string, value: string, gathers: boolean): void {
  const old = childOf(map, name);
  if (isMap(old)) assign(old, OWN_VALUE, value, gathers);
  else if (isList(old)) old.push(value);
  else put(map, name, gathers && old !== undefined ? [old, value] : value);
}

export function readLines(text: string, dialect: Dialect, options: ParseOptions): unknown[] {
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
  const root: DataMap = {};
  let section = root;
  scan(lines, dialect, ({ type, start, keys, value, fault }) => {
    if (fault) throw invalid(fault, lines, start);
    if (type === 'ignored') return;
    const first = keys[0]!.name as string;
    if (repeats === 'fault' && Object.hasOwn(type === 'header' ? root : section, first) && first !== 'DEFAULT')
      throw invalid(`${JSON.stringify(first)} is there twice`, lines, start);
    if (type === 'header') return void (section = mapAt(root, keys.map(({ name }) => name) as string[]));
    if (section === root && looseKeys === 'fault') throw invalid('a key before the first section', lines, start);
    const names = dottedKeys ? partsOf(first) : [first];
    if (names.length > maxDepth)
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), lines, start, options.file);
    const name = names.pop()!;
    assign(mapAt(section, names), name, value, repeats === 'list');
  });
  if (isDeeperThan(root, maxDepth)) throw limitExceeded('maxDepth', options);
  return [root];
}
