/** What the engine warns of. A warning is data until `problemOf` puts it into words. */
import { type Mark, describeMark } from '../basics/marks.js';
import type { Change, Path, Problem } from '../basics/types.js';
import { describePath } from './path.js';

/** The facts of each warning, besides its path. */
interface Facts {
  MARK_LOST: { mark: Mark; op: Change['op'] };
  MARK_NOT_COPIED: { mark: Mark };
  ANCHOR_RENAMED: { name: string; newName: string };
  /** `marks` are the references that the value no longer goes through. */
  VALUE_WRITTEN_OUT: { marks: readonly Mark[] } & {
    cause: 'alias' | 'merge key' | 'lost target' | 'concatenation' | 'items' | 'keys' | 'conversion' | 'text';
  };
  REFERENCE_BROKEN: { mark: Mark; cause: 'gone' | 'order' };
  OVERRIDE_KEPT: { mark: Mark };
  COMMENT_LEFT_OUT: { format?: string; count?: number };
  ENTRY_REMOVED: object;
  DIRECTIVE_REMOVED: { comment: string };
  STALE_COMMENT: { comment: string };
  BLOCK_LEFT: { opener: string };
  BLOCK_ENTERED: { opener: string };
  OUT_OF_ORDER: object;
  COMMENTED_NOT_MOVED: { to?: Path; cause: 'item' | 'document' | 'no room' };
  COMMENTED_NOT_CHANGED: object;
  KEY_DROPPED: object;
  /** `canNest`: the format has the option `dottedKeys`. */
  DOTTED_KEY: { spelled: Path; canNest?: boolean };
  /** `lines`: the edit drops other lines of the key. `path`: it finds nothing, and with the option it would. */
  NEEDS_LISTS: { cause: 'lines' | 'path' | 'conversion' };
  LINES_DROPPED: { count: number };
  /** Another program will not read what was meant. `effect` goes on from its name: "runs the value". */
  READ_DIFFERENTLY: { reader: string; effect: string };
  /** `isLeftOut`: the new format has no comments either. */
  NOT_CONVERTED: { reason?: string; mark?: Mark; isLeftOut?: boolean };
  OWN_VALUE_NESTED: object;
}

export type Warning = { [Code in keyof Facts]: { code: Code; path: Path } & Facts[Code] }[keyof Facts];

const FATES: Partial<Record<Change['op'], string>> = {
  set: 'the old value of',
  remove: 'the removed',
  commentOut: 'the commented-out',
};

const WORDS: { [Code in keyof Facts]: (at: string, facts: Facts[Code] & { path: Path }) => string } = {
  MARK_LOST: (at, { mark, op }) => `The ${describeMark(mark)} is gone, with ${FATES[op] ?? 'the edit of'} ${at}`,
  MARK_NOT_COPIED: (at, { mark }) => `The copy at ${at} lacks the ${describeMark(mark)}`,
  ANCHOR_RENAMED: (_, { name, newName }) => `The anchor &${name} was defined more than once; one is now &${newName}`,
  VALUE_WRITTEN_OUT(at, { marks, cause }) {
    const texts = marks.map(({ text }) => text).join(' and ');
    const named = marks.map(describeMark).join(' and ');
    return {
      alias: `${at} was shared through the alias ${texts}, and is now written out`,
      'merge key': `${at} was shared through a merge ${texts ? `of ${texts}` : 'key'}, and is now written out`,
      'lost target': `${texts} was replaced by its value, which it could no longer refer to`,
      concatenation: `${at} was put together from other values, and is now written out`,
      items: `The items that ${at} had from ${texts} are now written out`,
      keys: `${at} now names each key that it had from ${texts}, and gains no others`,
      conversion: `The ${named} in ${at} is written out, and no longer follows its source`,
      text: `The ${named} in ${at} is now plain text`,
    }[cause];
  },
  REFERENCE_BROKEN: (at, { mark, cause }) =>
    `${at} still refers to ${mark.text}, which ${cause === 'gone' ? 'is gone' : 'is now defined below it'}`,
  OVERRIDE_KEPT: (at, { mark }) => `${mark.text} still overrides all of ${at}, which is now a list`,
  COMMENT_LEFT_OUT: (_, { format, count }) =>
    format
      ? `Strict ${format} has no comments, so ${count} of them are left out`
      : 'A comment was left out, since this file may not have any',
  ENTRY_REMOVED: () => 'The entry was removed, since this file may not have comments',
  DIRECTIVE_REMOVED: (_, { comment }) => `The directive "${comment}" was removed`,
  STALE_COMMENT: (at, { comment }) => `The comment "${comment}" may be about the old value of ${at}`,
  BLOCK_LEFT: (at, { opener }) => `${at} has left the block that starts with "${opener}"`,
  BLOCK_ENTERED: (at, { opener }) => `${at} had to go inside the block that starts with "${opener}"`,
  OUT_OF_ORDER: (at) => `${at} is out of order in a block that is to be kept sorted`,
  COMMENTED_NOT_MOVED: (at, { to = [], cause }) =>
    `The commented-out ${at} stays${
      {
        item: ', as it cannot become a list item',
        document: ' in its document',
        'no room': `, as ${describePath(to)} has no room for comments`,
      }[cause]
    }`,
  COMMENTED_NOT_CHANGED: (at) => `A commented-out entry at ${at} stays as it is, since the edit does not fit it`,
  KEY_DROPPED: (at) => `The key of ${at} is no part of its target, which has fewer wildcards than the source`,
  DOTTED_KEY: (at, { spelled, canNest = true }) =>
    `There is no ${at}, but the key ${describePath(spelled)} spells it; quote it${canNest ? ', or let keys nest at their dots with dottedKeys (--dotted-keys)' : ''}`,
  NEEDS_LISTS: (at, { cause }) =>
    cause === 'lines'
      ? `${at} is in several places of the file, and the edit reaches all of them; to choose one, read it with lists (--lists)`
      : `${cause === 'path' ? `The edit does not reach the items of ${at}` : `The items of ${at} do not arrive as a list`}; read the file with lists (--lists)`,
  LINES_DROPPED: (at, { count }) =>
    `${at} had ${count} lines, and now has one; to keep the others, choose a line with an index or a filter`,
  READ_DIFFERENTLY: (at, { reader, effect }) => `${at}: ${reader} ${effect}`,
  NOT_CONVERTED(at, { path, reason, mark, isLeftOut }) {
    if (mark?.kind === 'tag' && !path.length) return `The document's ${describeMark(mark)} is left out`;
    const subject = reason
      ? `${reason}: ${at}`
      : mark
        ? `The ${describeMark(mark)} in ${at}`
        : `An overridden value of ${at}`;
    return `${subject} ${isLeftOut ? 'is left out' : 'became a comment'}`;
  },
  OWN_VALUE_NESTED: (at) => `${at} has a value and longer keys too; the value is now under an empty key`,
};

export function problemOf(warning: Warning): Problem {
  const { code, path } = warning;
  const words = WORDS[code] as (at: string, facts: Warning) => string;
  return { code, path, message: words(describePath(path), warning) };
}

/** The two fields in which a change or a result tells of its problems. Each message is told once. */
export function reportOf(problems: readonly Problem[]): Pick<Change, 'warnings' | 'problems'> {
  if (!problems.length) return { warnings: [], problems: [] };
  const byMessage = new Map(problems.toReversed().map((problem) => [problem.message, problem]));
  const warnings = [...new Set(problems.map(({ message }) => message))];
  return { warnings, problems: warnings.map((message) => byMessage.get(message)!) };
}

/** A change that changed nothing, and is there for its warning. */
export const changeFor = (warning: Warning, document = 0): Change => ({
  op: 'none',
  path: warning.path,
  ...(document > 0 && { document }),
  droppedComments: [],
  ...reportOf([problemOf(warning)]),
});

/** The marks whose loss a warning explains, so that no second one has to. */
export function marksNamedBy(warning: Warning): Mark[] {
  if (warning.code === 'ANCHOR_RENAMED') return [{ kind: 'anchor', text: `&${warning.name}` }];
  return 'marks' in warning ? [...warning.marks] : 'mark' in warning && warning.mark ? [warning.mark] : [];
}
