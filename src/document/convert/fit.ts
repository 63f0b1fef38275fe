/** Makes comments of what the target cannot spell. */
import { EmendError } from '../basics/errors.js';
import { describeMark } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { type DataMap, put } from '../basics/values.js';
import type { Syntax } from '../edits/syntax.js';
import { turnIntoNotes } from './notes.js';
import { type Part, type Warn, hasLine, hasNotes, isCollection, isLive, newPart, tagOf, withPaths } from './part.js';

/** Why the target refuses what `write` tries, if it does. */
export function refusalOf(write: () => unknown): string | undefined {
  try {
    write();
    return undefined;
  } catch (error) {
    if (error instanceof EmendError && error.code !== 'LIMIT_EXCEEDED') return error.reason;
    throw error;
  }
}

export function refuse(part: Part, path: Path, reason: string, warn: Warn, depth = 1): void {
  if (isLive(part)) warn({ code: 'NOT_CONVERTED', path, reason });
  turnIntoNotes(part, path, depth);
}

export function fit(holder: Part, holderPath: Path, target: Syntax, warn: Warn): void {
  holder.children = withPaths(holder, holderPath).flatMap(([part, path]) => {
    const reason = reasonAgainst(part, target);
    if (isCollection(part) && part.value === null) return fitVacant(part, path, reason, target, warn);
    if (reason) refuse(part, path, reason, warn);
    // A commented-out key with no value is as likely to be a label.
    else if (part.commentPad !== undefined && part.value === null && !part.entry?.value) turnIntoNotes(part, path);
    else fit(part, path, target, warn);
    return [part];
  });
  const needsLine = (part: Part): boolean =>
    !hasLine(part) ||
    part.commentPad !== holder.commentPad ||
    hasNotes(part) ||
    !!part.remark ||
    (isCollection(part) && !part.isOneLine);
  if (holder.children.some(needsLine)) holder.isOneLine = false;
}

function reasonAgainst(part: Part, { spelling, file }: Syntax): string | undefined {
  const link = typeof part.value === 'object' && part.marks.find(({ kind }) => kind === 'substitution');
  const mark = tagOf(part);
  if (mark) return `${file.grammar.name} has no way to write the ${describeMark(mark)}`;
  if (!hasLine(part) || part.value === undefined) return undefined;
  const reason = refusalOf(() => spelling.acceptScalar(part.value));
  return reason && link ? `${file.grammar.name} has no way to write the ${describeMark(link)}` : reason;
}

/** A key with no value, and with commented-out children: those need a commented-out parent. */
function fitVacant(part: Part, path: Path, reason: string | undefined, target: Syntax, warn: Warn): Part[] {
  const wasLive = isLive(part);
  const { above, remark, parent, name } = part;
  Object.assign(part, {
    value: undefined,
    commentPad: part.commentPad ?? part.children[0]!.commentPad ?? ' ',
    isOneLine: false,
  });
  fit(part, path, target, warn);
  if (wasLive && reason) warn({ code: 'NOT_CONVERTED', path, reason });
  if (!wasLive || reason) return [part];
  Object.assign(part, { above: [], remark: undefined });
  return [{ ...newPart(parent, name, 'scalar'), value: null, above, remark }, part];
}

/** The data that the target has once the live parts are written. */
export function dataIn(part: Part, scalarOf: (part: Part) => unknown): unknown {
  const live = part.children.filter(isLive);
  if (part.kind === 'list') return live.map((item) => dataIn(item, scalarOf));
  if (part.kind !== 'map') return scalarOf(part);
  const map: DataMap = {};
  for (const child of live) put(map, child.name!, dataIn(child, scalarOf));
  return map;
}
