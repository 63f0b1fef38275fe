/** `ctx.prompt`: it checks and completes a step's questions, and passes them to whatever answers. */
import { EmendError } from '../../document/basics/errors.js';
import type { Problem } from '../../document/basics/types.js';
import { equal, isMap } from '../../document/basics/values.js';
import type { Answers, Choice, Prompt, PromptDefault } from './types.js';

export const isLabelled = (choice: unknown): choice is { value: unknown; label: string } =>
  isMap(choice) && 'value' in choice && 'label' in choice;

export const valueOf = <T>(choice: Choice<T>): T => (isLabelled(choice) ? choice.value : choice);

function defaultOf<T>(given: PromptDefault<T> | undefined, otherwise: T): T {
  const isWrapped = isMap(given) && Object.keys(given).every((key) => key === 'default');
  return ((isWrapped ? given.default : given) as T | undefined) ?? otherwise;
}

export function createPrompt(answers: Answers, mayAsk: boolean, problems: Problem[]): Prompt {
  // Thrown at once, so that a question that the step forgot to await still stops it.
  const ask = <T>(message: string, answer: () => T | Promise<T>): Promise<T> => {
    if (mayAsk) return Promise.resolve().then(answer);
    throw new EmendError('INVALID_MIGRATION', `It asks "${message}", but is not marked \`interactive: true\``);
  };
  return {
    confirm(message, given) {
      const fallback = defaultOf(given, true);
      return ask(message, async () => (await answers.confirm?.(message, fallback)) ?? fallback);
    },
    choose<T>(message: string, choices: readonly Choice<T>[], given?: PromptDefault<T>) {
      return ask(message, async () => {
        if (!choices?.length) throw new EmendError('INVALID_MIGRATION', `The question "${message}" has no choices`);
        const fallback = defaultOf(given, valueOf(choices[0]!));
        const answer = answers.choose ? valueOf(await answers.choose(message, choices, fallback)) : fallback;
        const chosen = choices.findIndex((choice) => equal(valueOf(choice), answer));
        if (chosen < 0) throw new EmendError('BAD_USAGE', `The answer to "${message}" is not one of its choices`);
        return valueOf(choices[chosen]!);
      });
    },
    text(message, given) {
      const fallback = defaultOf(given, '');
      return ask(message, async () => (await answers.text?.(message, fallback)) ?? fallback);
    },
    info: (message) => answers.info?.(message),
    warn(message) {
      problems.push({ code: 'STEP_WARNING', path: [], message });
      answers.warn?.(message);
    },
  };
}
