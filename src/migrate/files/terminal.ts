/** Questions on the terminal. They go to standard error, since standard output may be a diff. */
import { confirm, isCancel, log, select, text } from '@clack/prompts';
import { equal } from '../../document/basics/values.js';
import { MigrationAbortError } from '../text/errors.js';
import { isLabelled, valueOf } from '../text/prompt.js';
import type { Answers } from '../text/types.js';

const output = process.stderr;

async function answered<T>(question: Promise<T | symbol>): Promise<T> {
  const answer = await question;
  if (isCancel(answer)) throw new MigrationAbortError('The migration was cancelled');
  return answer as T;
}

export const terminalAnswers: Answers = {
  confirm: (message, initialValue) => answered<boolean>(confirm({ message, initialValue, output })),
  async choose(message, choices, fallback) {
    const options = choices.map((choice, value) =>
      isLabelled(choice) ? { ...choice, value } : { label: String(choice), value },
    );
    const initialValue = choices.findIndex((choice) => equal(valueOf(choice), fallback));
    return choices[await answered<number>(select({ message, options, initialValue, output }))];
  },
  text: (message, fallback) =>
    answered<string>(text({ message, defaultValue: fallback, placeholder: fallback, output })),
  info: (message) => log.info(message, { output }),
  warn: (message) => log.warn(message, { output }),
};
