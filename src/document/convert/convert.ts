/** A document in another format, as if its owner had retyped it. */
import { EmendError } from '../basics/errors.js';
import { frameOf } from '../basics/frame.js';
import { withinEngineLimits } from '../basics/limits.js';
import { nestKeys } from '../basics/nest-keys.js';
import type { Change, ConfigDocument, ParseOptions, Path } from '../basics/types.js';
import { describeValue, entriesOf, isMap, kindOf, without } from '../basics/values.js';
import { hasMarkers } from '../blocks/markers.js';
import { editorOf, scopeOf } from '../document.js';
import type { EditedFile } from '../editor/file.js';
import { verifyData, verifyFailed, verifyMarkers } from '../editor/verify.js';
import type { Syntax } from '../edits/syntax.js';
import { changeFor } from '../paths/warnings.js';
import { cutFile } from '../tree/cut.js';
import { unsupportedIn } from '../tree/grammar.js';
import { printEntry } from '../tree/print.js';
import { type SourceFile, isSameFormat } from '../tree/source-file.js';
import { dataIn, fit } from './fit.js';
import { forEditors, notesOf } from './notes.js';
import { Page } from './page.js';
import { keepPairsAround } from './pairs.js';
import { type Note, type Part, type Warn, isCollection, tagOf } from './part.js';
import { Reader } from './read.js';
import { ValueResolver } from './resolve-values.js';
import { Speller } from './speller.js';
import { writeLines } from './write-lines.js';
import { NestedWriter } from './write-nested.js';
import { takesHeader, writeTables } from './write-tables.js';

export interface Target<Options> {
  parse: (text: string, options: Options) => ConfigDocument;
  /** What starts the comment that names a file's JSON Schema to editors. */
  schemaComment?: string;
  /** Makes one file of the texts of one or more documents, in a format that can have several. */
  joinDocuments?: (texts: string[], eol: string) => string;
}

export function convertWith<Options extends ParseOptions>(
  { parse, schemaComment, joinDocuments }: Target<Options>,
  doc: ConfigDocument,
  given: Options,
): ConfigDocument {
  const source = sourceOf(doc);
  // `docs.map(convert)` passes an index.
  const options = { limits: source.options.limits, ...(typeof given === 'object' && given) } as Options;
  const open = (text: string): ConfigDocument => parse(text, options);
  // How a line break in a text is spelled can depend on the line ends.
  const { eol } = source.syntax.file;
  const target = editorOf(open(eol === '\n' ? '' : eol)).file.syntax;
  const text = doc.toString();
  if (isAlike(source.syntax, target)) return open(text);
  if (source.syntax.file.grammar.mask)
    throw new EmendError('UNSUPPORTED_VALUE', 'A template cannot be converted; render it first', {
      file: source.options.file,
    });
  const texts = documentTexts(source, text);
  if (texts.length > 1 && !joinDocuments) {
    const reason = `A stream of ${texts.length} documents cannot become one ${target.file.grammar.name} file`;
    throw new EmendError('UNSUPPORTED_VALUE', reason, { file: source.options.file, ...doc.documents[1]?.locate('*') });
  }

  const results = texts.map((own) =>
    retype(own === text ? source : source.openAlike(own), target, open, schemaComment),
  );
  const joined = joinDocuments?.(results.map(String), eol);
  if (joined === undefined || joined === String(results[0])) return results[0]!;
  const result = reopened(joined, open, target);
  results.forEach(({ changes }, document) => {
    for (const change of changes) editorOf(result).file.changes.push(document ? { ...change, document } : change);
  });
  return result;
}

function documentTexts({ syntax: { file }, data }: EditedFile, text: string): string[] {
  if (data.length < 2) return file.grammar.documentTexts?.(text) ?? [text];
  const { lines } = frameOf(text);
  const { entries, tail } = cutFile(lines, file.grammar.roots(lines), file);
  return entries.map((entry, at) => entry.before + printEntry(entry) + (entries[at + 1] ? '' : tail));
}

/** Converts a file of one document. */
function retype(
  source: EditedFile,
  target: Syntax,
  open: (text: string) => ConfigDocument,
  schemaComment: string | undefined,
): ConfigDocument {
  const text = source.toString();
  const changes: Change[] = [];
  const isLeftOut = !target.spelling.commentMarker;
  // Warnings repeat long keys too, and so have a page of their own to be counted on.
  const told = new Page(target);
  const warn: Warn = (warning) => {
    changes.push(changeFor(warning.code === 'NOT_CONVERTED' ? { ...warning, isLeftOut } : warning));
    told.count(changes.at(-1)!.warnings[0]!);
  };
  return withinEngineLimits(source.options, () => {
    const { root, uncommentedNotes } = readParts(source, text, warn);
    warnOfUnreadLists(source, source.data[0], [], warn);
    const [from, to] = [source.syntax.file.grammar.name, target.file.grammar.name];
    root.above = root.above.map((note) => forEditors(note, from, to, schemaComment));
    const page = new Page(target);
    const data = write(root, source.syntax.file, target, page, open, warn);
    const result = reopened(page.print(source.syntax.file.eol), open, target);
    const { file } = editorOf(result);
    verifyData([data], file.data, target.file);
    const comments = source.commentsIn(text);
    if (file.mayHaveComments) {
      const isRespelled = (note: Note): boolean => forEditors(note, from, to, schemaComment) !== note;
      verifyNotes(
        without(comments.flatMap(notesOf), uncommentedNotes).filter((note) => !isRespelled(note)),
        file,
      );
      verifyMarkers(comments, file.commentsIn(file.source), source.syntax.file);
    } else if (comments.length) {
      const change = changeFor({ code: 'COMMENT_LEFT_OUT', path: [], format: to, count: comments.length });
      changes.push({ ...change, droppedComments: comments });
    }
    for (const change of changes) file.changes.push(change);
    return result;
  });
}

/** Repeated sections that were read as one arrive as one, and `a[0]` that was read as a name arrives as one. */
function warnOfUnreadLists(source: EditedFile, map: unknown, path: Path, warn: Warn): void {
  const { impliedKeys } = source.syntax.file.grammar;
  if (!impliedKeys?.missedItems) return;
  for (const [key, value] of entriesOf(map)) {
    const name = typeof key === 'string' && /^(.+?)(?:\[0\])+$/.exec(key)?.[1];
    const at = [...path, name || key];
    const missed =
      (name || isMap(value)) && impliedKeys.missedItems({ root: undefined, data: source.data[0] }, at, true);
    if (missed && missed.code === 'NEEDS_LISTS') warn({ ...missed, cause: 'conversion' });
    else warnOfUnreadLists(source, value, [...path, key], warn);
  }
}

function sourceOf(doc: ConfigDocument): EditedFile {
  const { path, editor } = scopeOf(doc);
  if (path?.length !== 0) throw new EmendError('BAD_USAGE', 'convert works on whole documents, and not on views');
  return editor.file;
}

/** Whether the text can stay as it is. */
function isAlike({ file }: Syntax, target: Syntax): boolean {
  const [own, other] = [file, target.file].map(({ options }) => (options as { dialect?: string }).dialect);
  const readsAlike = own === other && !file.grammar.dottedKeys === !target.file.grammar.dottedKeys;
  return isSameFormat(file, target.file) && readsAlike && !!target.spelling.commentMarker;
}

function readParts(
  { syntax, data: [data] }: EditedFile,
  text: string,
  warn: Warn,
): { root: Part; uncommentedNotes: Note[] } {
  const { lines } = frameOf(text);
  const documents = cutFile(lines, syntax.file.grammar.roots(lines), syntax.file);

  const isEmpty = documents.entries[0]!.layout === 'bare' && kindOf(data) === 'scalar';
  const reader = new Reader(syntax, isEmpty ? 'map' : kindOf(data));
  const root = reader.read(documents);
  if (tagOf(root)) warn({ code: 'NOT_CONVERTED', path: [], mark: tagOf(root) });
  if (!isEmpty) new ValueResolver(warn).resolveValues(root, data, []);
  return { root, uncommentedNotes: reader.uncommentedNotes };
}

/** Returns the data that the page has. */
function write(
  root: Part,
  source: SourceFile,
  target: Syntax,
  page: Page,
  open: (text: string) => ConfigDocument,
  warn: Warn,
): unknown {
  const speller = new Speller(target);
  const { grammar } = target.file;
  if (root.kind !== 'map' && (grammar.rootIsMap || !speller.hasBrackets)) {
    throw unsupportedIn(grammar, `a file that is ${describeValue(isCollection(root) ? [] : root.value)}`);
  }
  fit(root, [], target, warn);
  if (speller.hasHeaders && hasMarkers(source))
    keepPairsAround(root, [], speller.hasBrackets ? takesHeader : ({ kind }) => kind === 'map', source, warn);
  if (!speller.hasBrackets) return writeLines(root, target, page, open, warn);
  const data = dataIn(root, ({ value }) => target.spelling.acceptScalar(value));
  if (speller.hasHeaders) writeTables(root, speller, page);
  else new NestedWriter(speller, page).writeRoot(root);
  return grammar.dottedKeys ? nestKeys(data) : data;
}

function reopened(text: string, open: (text: string) => ConfigDocument, { file }: Syntax): ConfigDocument {
  try {
    return open(text);
  } catch (error) {
    if (!(error instanceof EmendError) || error.code === 'LIMIT_EXCEEDED') throw error;
    throw verifyFailed(`it does not parse (${error.reason})`, file, undefined, error);
  }
}

function verifyNotes(notes: readonly Note[], file: EditedFile): void {
  const wordsOf = (note: Note): string => note.replace(/^#+\s*/, '');
  const arrived = file.commentsIn(file.source).flatMap(notesOf);
  // The others are within the lines of an entry that became a comment.
  const lost = without(notes.map(wordsOf), arrived.map(wordsOf)).find((words) => !file.source.includes(words));
  if (lost) throw verifyFailed(`the comment ${JSON.stringify(lost)} would be lost`, file.syntax.file);
}
