/** A comment that says the old value again is wrong beside a new one: `uses: x@11bd719 # v4.2.2`. */
import type { Path } from '../basics/types.js';
import { isCommonScalar, isFloat, isRaw } from '../basics/values.js';
import { commentText } from '../blocks/words.js';
import type { Entry } from '../tree/nodes.js';
import { commentsAt } from './comments.js';
import type { Report } from './report.js';

/** `v4.2.2`, `tag=1.2`, `frozen: 24.1.0` */
const VERSION = /^(?:[\w-]+[=:@] ?)?(v\d+(?:\.\d+)*|\d+(?:\.\d+)+)[\w.+-]*$/;
/** `30 minutes`, `10MB`, `= 60 * 60` */
const AMOUNT = /^[=~( ]*\d[\d., *x]*\s*\p{L}*\)?$/u;
/** Such a comment tells what the value may be, and stays true. */
const ABOUT_CHOICES =
  /\b(?:defaults?|e\.g|examples?|one of|or|m(?:in|ax)(?:imum)?|means)\b|\w\s*[|,]\s*\S+\s*[|,]|\d\s*(?:-|\.\.|to)\s*\d+\s*$/i;

/** Each word between spaces, so that `includes` finds only whole words. */
const spaced = (text: string): string => ` ${text.split(/[\s"'`(),;=]+|[.:](?!\S)/).join(' ')} `;

function restates(comment: string, old: string | number | bigint, next: string): boolean {
  const mentions = (value: string): boolean => spaced(comment).includes(spaced(value));
  const version = typeof old === 'string' && VERSION.exec(comment)?.[1];
  if (version) return !next.includes(version.replace(/^v/, ''));
  if (typeof old !== 'string' && AMOUNT.test(comment)) return !mentions(next);
  return String(old).length > 1 && mentions(String(old)) && !mentions(next) && !ABOUT_CHOICES.test(comment);
}

function textOfScalar(value: unknown): string | undefined {
  if (isCommonScalar(value)) return String(value);
  if (isRaw(value)) return value.text;
  return isFloat(value) ? String(value.value) : undefined;
}

/** For an entry whose scalar `old` has just become `next`. */
export function warnOfStaleComment(entry: Entry, path: Path, old: unknown, next: unknown, report: Report): void {
  // Prose above a setting names many values. Only a full version is sure to be meant as the one that is set.
  const isVersion = typeof old === 'string' && entry.before.includes(old) && /^v?\d+\.\d+\.\d+/.test(old);
  if ((!entry.after && !isVersion) || (typeof old !== 'string' && typeof old !== 'number' && typeof old !== 'bigint'))
    return;
  const text = textOfScalar(next);
  if (text === undefined || text === String(old)) return;
  const above = isVersion ? commentsAt(entry, 'above').filter((comment) => comment.includes(old)) : [];
  for (const comment of [...above, ...entry.parent.file.commentsBetween(entry.after)]) {
    if (restates(commentText(comment).trim(), old, text))
      report.warnings.push({ code: 'STALE_COMMENT', path, comment: comment.trim() });
  }
}
