/** Runs the owner's config through the bundle. Nothing waits for an answer: a new answer makes a new run. */
import type { Answers, EmendError, MigrationResult } from 'emend/text';
import type { Answer, Job, Question, Reply } from './job.js';
import { successOf, withoutWriting } from './outcome.js';

/** The module, which comes before this code. */
declare const emend: { upgrade(text: string, options: object): Promise<MigrationResult> };

interface Labelled {
  value: unknown;
  label: string;
  hint?: string;
}

function labelled(choice: unknown): Labelled {
  const isLabelled = typeof choice === 'object' && !!choice && 'value' in choice && 'label' in choice;
  if (isLabelled) return choice as Labelled;
  return { value: choice, label: typeof choice === 'object' ? JSON.stringify(choice) : `${choice as string}` };
}

/** Answers from `given`, and lists in `questions` all that was asked. */
function promptFor(given: Job['answers'], questions: Question[]): Answers {
  function ask<T extends Answer>(kind: Question['kind'], message: string, fallback: T, choices: string[] = []): T {
    const repeats = questions.filter((question) => question.message === message).length;
    const id = JSON.stringify([kind, message, choices, repeats]);
    const answer = (given.get(id) ?? fallback) as T;
    questions.push({ id, kind, message, choices, answer });
    return answer;
  }
  return {
    confirm: (message, fallback) => ask('confirm', message, fallback),
    text: (message, fallback) => ask('text', message, fallback),
    info: (message) => void ask('info', message, ''),
    choose(message, choices, fallback) {
      const all = choices.map(labelled);
      const usual = all.findIndex(
        ({ value }) => value === fallback || JSON.stringify(value) === JSON.stringify(fallback),
      );
      const labels = all.map(({ label, hint }) => (hint ? `${label} (${hint})` : label));
      return choices[ask('choose', message, Math.max(0, usual), labels)];
    },
  };
}

async function perform({ text, file, format, answers }: Job): Promise<Reply> {
  const questions: Question[] = [];
  try {
    const result = await emend.upgrade(text, { file, format, prompt: promptFor(answers, questions) });
    const made = Object.values(result.files)[0];
    return {
      ...successOf(result, 'This config is up to date.'),
      questions,
      steps: result.changed ? result.steps.flatMap(({ description, changed }) => (changed && description) || []) : [],
      file: made?.file,
      format: made?.format,
    };
  } catch (error) {
    const { code, reason = String(error), line, column = 1 } = error as Partial<EmendError>;
    const lacksFormat = code === 'UNKNOWN_FORMAT' && !file && !format;
    const message = lacksFormat ? 'Choose the format of this config, above its text.' : withoutWriting(reason);
    return { kind: 'failure', code, message, places: line ? [{ pane: 'config', line, column }] : [], questions };
  }
}

addEventListener('message', ({ data }: MessageEvent<Job>) => void perform(data).then((reply) => postMessage(reply)));
