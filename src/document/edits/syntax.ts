/**
 * The seam between documents and formats. A format says where things are in its text and how it spells new ones;
 * what an edit does is decided once, in `edits/`. The defaults here suit a format of brackets and commas.
 */
import type { Carried } from './carried.js';
import type { Edit } from './edit.js';
import { type Position, type Site, defaultSite } from './site.js';
import { EmendError } from '../basics/errors.js';
import { copyValueText, emptyBrackets, openBrackets } from '../habits/brackets.js';
import type { CommentedSetting } from '../blocks/words.js';
import type { RootSpan, Span } from '../tree/cut.js';
import { type Collection, type Entry, type Name, indentOf, startsLine } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import type { ParseOptions } from '../basics/types.js';
import { type Kind, kindOf } from '../basics/values.js';

/**
 * How a new map or list is written:
 * - `value`: after its key, in brackets or as a block;
 * - `section`: under a header of its own;
 * - `dotted`, `implied`: not at all, but as a part of its children's keys or headers.
 */
export type Form = 'value' | 'section' | 'dotted' | 'implied';

/** What an edit has to tell besides its result. */
export interface Report {
  droppedComments: string[];
  warnings: string[];
}

/** For formats in which one value can be taken from another: YAML's aliases, HOCON's substitutions. */
export interface Links {
  /**
   * Wraps `perform`: first gives the edited path entries of its own, then mends the references that the edit broke.
   * `data` is the document's data before the edit. Returns whether paths that borrow may now have other values.
   */
  around(edit: Edit, root: Place, data: unknown, report: Report, perform: () => void): boolean;
  /** Whether the value at `place`, or the keys of it that have no entry there, come from elsewhere. */
  borrows(place: Place): boolean;
}

export const HASH_COMMENT = String.raw`#[^\r\n]*`;
export const SLASH_COMMENT = String.raw`//[^\r\n]*`;
export const BLOCK_COMMENT = String.raw`/\*[^*]*\*+(?:[^/*][^*]*\*+)*/`;

export abstract class Syntax {
  /** As messages name the format. */
  abstract readonly name: string;
  /** Sources of regular expressions, without capturing groups. */
  abstract readonly stringPattern: string;
  abstract readonly lineCommentPattern: string;
  readonly blockComments: boolean = false;
  /** Whether maps that are defined more than once add up. */
  readonly merges: boolean = false;
  /** Whether a line end does as well as a comma. */
  readonly optionalCommas: boolean = false;
  /** Whether a document can only be a map. */
  readonly rootIsMap: boolean = false;
  /** Whether indentation carries meaning. */
  readonly indentNests: boolean = false;
  /** The line end of most of the file. */
  readonly eol: string;
  private readonly cache = new Map<string, unknown>();

  constructor(
    /** The file as it was opened, for its habits. */
    protected readonly source: string,
    readonly options: ParseOptions,
  ) {
    const crlf = source.includes('\r\n') ? source.split('\r\n').length - 1 : 0;
    this.eol = crlf && crlf * 2 >= source.split('\n').length - 1 ? '\r\n' : '\n';
  }

  // Reading

  /** The data of each document. Throws on bad syntax. No map or list may appear in it twice. */
  abstract read(text: string): unknown[];

  /** The value that `text` spells. Throws unless it is exactly one. */
  abstract readValue(text: string): unknown;

  abstract roots(text: string): RootSpan[];

  /** The entries directly inside `owner`, whose value or body is `text`. */
  abstract outline(text: string, owner: Entry): Span[];

  /** The setting that a comment's text spells, if it does. */
  abstract commentedSetting(text: string): CommentedSetting | undefined;

  /** The comments in a file, or in the text of one value. */
  findComments(text: string): string[] {
    const tokens = this.once('tokens', () => new RegExp(`${this.commentPattern}|${this.stringPattern}`, 'g'));
    return (text.match(tokens) ?? []).filter((token) => token[0] === '#' || token[0] === '/');
  }

  get links(): Links | undefined {
    return undefined;
  }

  // Spelling

  /** The data that writing this scalar gives. Throws `UNSUPPORTED_VALUE` if the format has no spelling for it. */
  abstract acceptScalar(value: unknown): unknown;

  /** `like` is the key that is being renamed, or else a neighbour's. */
  abstract spellKey(name: string, host: Collection, like?: { name: Name; text: string }): string;

  /** Sets the separator of a new entry, and whatever else goes around its keys. */
  abstract introduce(entry: Entry): void;

  /** Gives an entry a scalar value, spelled like the one that it has, or like `like`, or like its neighbours'. */
  abstract writeScalar(entry: Entry, value: unknown, like?: Entry): void;

  /** Gives an entry source text as its value. */
  writeRaw(entry: Entry, text: string): void {
    entry.value = text.replace(/\r?\n/g, this.eol);
    entry.kind = kindOf(this.readValue(text));
  }

  /** Gives an entry the value of another, as text. */
  writeCopy(entry: Entry, source: Entry): void {
    copyValueText(entry, source);
  }

  /** Gives an entry the tag of another, whose value is written anew. */
  copyProps?(entry: Entry, source: Entry): void;

  /** Gives an entry an empty map or list as its value. Also called when its last child has gone. */
  writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    emptyBrackets(entry, kind);
  }

  /** Readies an empty value for `contents`, a map or a list. `isNew` says that the owner never saw it empty. */
  makeRoom(entry: Entry, contents: unknown, isNew: boolean): void;
  makeRoom(entry: Entry, contents: unknown): void {
    if (entry.layout === 'inline') openBrackets(entry, this.spreads(entry, contents));
  }

  /** Whether brackets that get `contents` should have each on a line of its own. */
  protected abstract spreads(entry: Entry, contents: unknown): boolean;

  /** Whether a scalar is no value at all, and may gain children. */
  isVacant?(entry: Entry): boolean;

  /** Whether an entry defines nothing for now, as an optional substitution that finds no value. */
  isDormant?(entry: Entry): boolean;

  /** Called after entries were put in or taken out before `index`, or the one before it changed. */
  mend?(collection: Collection, index: number): void;

  // Nesting

  /** The form of `value` at `names` below `parent`. Without this, every value follows its key. */
  formOf?(parent: Place, names: readonly Name[], value: unknown, position: Position): Form;

  /** Whether a moved value of this format can be written there as the text that it was. */
  abstract fits(carried: Carried, parent: Place, names: readonly Name[], position: Position): boolean;

  /** Where a new entry of `parent` goes. */
  siteFor(parent: Place, position: Position, form: Form, report: Report): Site;
  siteFor(parent: Place, position: Position): Site {
    return defaultSite(parent, position);
  }

  /** Whether `source` can move to `names` below `parent` by a change of its keys alone, staying where it is. */
  movesInPlace?(source: Place, parent: Place, names: readonly Name[], position: Position): boolean;

  /** The indentation that such an entry should have with its new keys, if they call for one. */
  indentFor?(entry: Entry): string | undefined;

  /** Rewrites `parent` so that it can hold `value`, where the way that it is written cannot. */
  accommodate?(parent: Place, value: unknown, report: Report): boolean;

  // The file's habits

  /** What a new comment starts with; nothing if the file may not have comments. */
  abstract get commentMarker(): string | undefined;

  /** How much deeper than `owner` its first child is indented, when no neighbour shows it. */
  childOffset(owner: Entry): string {
    if (owner.layout !== 'inline') return '';
    const outer = owner.parent.bracketed && startsLine(owner) ? owner.parent.owner : undefined;
    const own = outer && indentOf(owner).slice(indentOf(outer).length);
    return own || (this.bracketIndent ?? '  ');
  }

  private get bracketIndent(): string | undefined {
    return this.habit(/^([ \t]*)(?=\S).*[[{][ \t]*\r?\n\s*?^\1([ \t]+)\S/m)?.[2];
  }

  /** The file's steps of indentation, as far as it shows them. Lines from a file with others are written anew. */
  get indentHabits(): (string | undefined)[] {
    return [this.bracketIndent];
  }

  /** The space after a comma within a line. */
  get commaSpace(): string {
    return this.habit(/,( ?)[^\s\]}]/)?.[1] ?? ' ';
  }

  /** The space inside brackets on one line. */
  bracketPadding(kind: Kind): string {
    return this.habit(kind === 'map' ? /\{( ?)[^\s}]/ : /[=:][ \t]*\[( ?)[^\s\]]/)?.[1] ?? (kind === 'map' ? ' ' : '');
  }

  /** Whether the last of several lines in brackets ends in a comma. */
  get trailingCommas(): boolean {
    return !!this.habit(/,[ \t]*\r?\n\s*[\]}]/);
  }

  /** The first match in the file, with its comments left out and its strings emptied. */
  protected habit(pattern: RegExp): RegExpExecArray | null {
    const skeleton = (): string =>
      this.source.replace(new RegExp(`${this.commentPattern}|${this.stringPattern}`, 'g'), (token) =>
        /^[#/]/.test(token) ? '' : token[0]!.repeat(2),
      );
    return this.once(pattern.source, () => pattern.exec(this.once('skeleton', skeleton)));
  }

  // For the tree

  get commentPattern(): string {
    return this.blockComments ? `${this.lineCommentPattern}|${BLOCK_COMMENT}` : this.lineCommentPattern;
  }

  private trivia: RegExp | undefined;

  /** Matches the spaces and comments from `lastIndex` to the next token or line end. */
  get lineTrivia(): RegExp {
    return (this.trivia ??= new RegExp(`(?:[^\\S\\r\\n]+|${this.commentPattern})*`, 'y'));
  }

  protected once<T>(key: string, compute: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, compute());
    return this.cache.get(key) as T;
  }

  protected unsupported(what: string): EmendError {
    return new EmendError('UNSUPPORTED_VALUE', `${this.name} has no way to write ${what}`);
  }
}
