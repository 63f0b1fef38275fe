/** What the owner's page and its worker say to each other. */
import type { Outcome } from './types.js';

/** A choice is answered with its index. */
export type Answer = boolean | number | string;

export interface Job {
  text: string;
  file: string | undefined;
  format: string | undefined;
  /** By the id of the question. One that is missing takes its default. */
  answers: ReadonlyMap<string, Answer>;
}

export interface Question {
  /** The same in each run that asks it. */
  id: string;
  /** One of the kind `info` is only a message. */
  kind: 'confirm' | 'choose' | 'text' | 'info';
  message: string;
  choices: string[];
  answer: Answer;
}

export type Reply = Outcome & {
  questions?: Question[];
  steps?: string[];
  /** The result's name, and its format if that is new. */
  file?: string | undefined;
  format?: string | undefined;
};
