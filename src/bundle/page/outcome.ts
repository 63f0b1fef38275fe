/** A result of the engine, as the view draws it. */
import type { Finding, MigrationResult } from 'emend/text';
import { readDiff } from './diff.js';
import type { Remark, Success } from './types.js';

export const plain = (message: string): Remark => ({ message, places: [] });

const noticeOf = ({ message, line, column }: Finding): Remark => ({
  message,
  places: [{ pane: 'config', line, column }],
});

export function successOf(result: MigrationResult, whyUnchanged: string, remarkOf = plain): Success {
  const { text, diff, problems, notices, droppedComments } = result;
  return {
    kind: 'success',
    text,
    ...readDiff(diff),
    whyUnchanged,
    warnings: problems.filter(({ code }) => code !== 'NOTICE').map(({ message }) => remarkOf(message)),
    notices: notices.map(noticeOf),
    droppedComments: droppedComments.map(plain),
  };
}

/** A page writes nothing in any case. */
export const withoutWriting = (reason: string): string => reason.replace(/\nNothing was written.*$/, '');
