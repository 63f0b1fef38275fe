import { TomlError, parse } from 'smol-toml';
import { errorAt, offsetAt } from '../../document/errors.js';
import { limitExceeded, limitReason, limitsOf } from '../../document/limits.js';
import type { ParseOptions } from '../../document/types.js';
import { isDeeperThan } from '../../document/values.js';
import { checkDates, holdsDate } from './dates.js';

export function read(text: string, options: ParseOptions): unknown[] {
  // smol-toml would pass over it, but the file's own mark has been taken off already.
  if (text.startsWith('\uFEFF'))
    throw errorAt('PARSE_ERROR', 'Invalid TOML: a second byte order mark', text, 0, options.file);
  const { maxDepth } = limitsOf(options);
  // A string that spans lines has the same value whatever line ends the file was saved with.
  const normal = text.includes('\r') ? text.replace(/(?<!\r)\r\n/g, '\n') : text;
  let data: unknown;
  try {
    data = parse(normal, { integersAsBigInt: 'asNeeded', maxDepth });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
    const offset = offsetAt(text, error.line, error.column);
    if (reason.includes('excessively nested'))
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, offset, options.file);
    throw errorAt('PARSE_ERROR', `Invalid TOML: ${reason}`, text, offset, options.file);
  }
  if (isDeeperThan(data, maxDepth)) throw limitExceeded('maxDepth', options);
  if (holdsDate(data)) checkDates(text, options);
  return [data];
}
