import { TomlError, parse } from 'smol-toml';
import { errorAt, offsetAt } from '../../document/basics/errors.js';
import { refuseCrAlone } from '../../document/basics/frame.js';
import { limitExceeded, limitReason, limitsOf } from '../../document/basics/limits.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { isDeeperThan } from '../../document/basics/values.js';
import { checkDates } from './dates.js';

/**
 * Walking the data to find its depth takes a third as long as parsing it. Few files need that: within these bounds on
 * nested brackets and on the parts of a key, a header (each part maybe an array), a key and a value are no deeper than this.
 */
const SHALLOW = {
  brackets: 8,
  manyParts: /\.(?:[^.\n]*\.){15}/,
  depth: 2 * 16 + 16 + 8 * 16 + 1,
};

export function read(text: string, options: ParseOptions): unknown[] {
  // smol-toml would pass over it, but the file's own mark has been taken off already.
  if (text.startsWith('\uFEFF'))
    throw errorAt('PARSE_ERROR', 'Invalid TOML: a second byte order mark', text, 0, options.file);
  refuseCrAlone(text, 'TOML', options.file);
  const { maxDepth } = limitsOf(options);
  const mayBeShallow = maxDepth >= SHALLOW.depth && !SHALLOW.manyParts.test(text);
  let data = mayBeShallow ? parseWithin(SHALLOW.brackets, text, options) : undefined;
  if (typeof data !== 'object') {
    data = parseWithin(maxDepth, text, options);
    if (typeof data === 'number')
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, data, options.file);
    if (isDeeperThan(data, maxDepth)) throw limitExceeded('maxDepth', options);
  }
  checkDates(text, options);
  return [data];
}

/** The data, or the offset at which brackets nest deeper than `maxDepth`. */
function parseWithin(maxDepth: number, text: string, { file }: ParseOptions): object | number {
  // A string that spans lines has the same value whatever line ends the file was saved with.
  const hasCrInStrings = text.includes('\r') && /"""|'''/.test(text);
  try {
    return parse(hasCrInStrings ? text.replace(/(?<!\r)\r\n/g, '\n') : text, {
      integersAsBigInt: 'asNeeded',
      maxDepth,
    });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
    const offset = offsetAt(text, error.line, error.column);
    if (reason.includes('excessively nested')) return offset;
    throw errorAt('PARSE_ERROR', `Invalid TOML: ${reason}`, text, offset, file);
  }
}
