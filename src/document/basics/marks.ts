/** What a file says besides its data and its comments, and an edit must not lose without a word. */
import { without } from './values.js';

export interface Mark {
  /** A `reference` is `${NAME}` in a file of lines; a `line` is one that the file's reader passes over. */
  readonly kind: 'tag' | 'anchor' | 'alias' | 'substitution' | 'include' | 'reference' | 'line' | 'statement';
  /** As it is written: `!secret`, `&base`, `${HOME}`. */
  readonly text: string;
}

/** The same for equal marks, so that they can be counted and looked up. */
export const markKey = ({ kind, text }: Mark): string => `${kind}:${text}`;

/** `marks` less one occurrence of each of `taken`. */
export const withoutMarks = (marks: readonly Mark[], taken: readonly Mark[]): Mark[] => without(marks, taken, markKey);

export const distinctMarks = (marks: readonly Mark[]): Mark[] => [
  ...new Map(marks.map((mark) => [markKey(mark), mark])).values(),
];

/** An anchor only names its value. Every other mark has a share in what the value is. */
export const shapesValue = ({ kind }: Mark): boolean => kind !== 'anchor';

export const describeMark = ({ kind, text }: Mark): string => `${kind} ${text}`;
