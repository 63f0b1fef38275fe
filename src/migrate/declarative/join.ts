/** Several declarative migrations as one, with every comment. */
import { editorOf } from '../../document/document.js';
import { Carried } from '../../document/edits/carried.js';
import { EmendError } from '../../document/errors.js';
import { withoutBom } from '../../document/frame.js';
import type { ConfigDocument, Path } from '../../document/types.js';
import { equal, without } from '../../document/values.js';
import { type Script, inspect } from './inspect.js';
import { CODE } from './names.js';
import { blockingFlaw } from './parse.js';
import { type Source, dataIn, sourceOf } from './source.js';
import { SECTIONS } from './vocabulary.js';
import { openSource, positionOf } from './written.js';

interface Part {
  source: Source;
  doc: ConfigDocument;
  script: Script;
}

/**
 * Joins files in the order given, into the format of the first. Each section gathers its operations from all files,
 * so `structure` still runs before `data`. If any file has `operations`, they all go there, file after file.
 */
export async function joinMigrations(files: readonly { name: string; text: string }[]): Promise<string> {
  const parts: Part[] = [];
  for (const { name, text } of files) parts.push(await openPart(sourceOf(name, text)));
  if (parts.length < 2) return files[0]?.text ?? '';

  const joined = await openSource({ ...parts[0]!.source, text: '' });
  const descriptions = parts.flatMap(({ script }) => script.heading.description || []);
  if (descriptions.length) joined.set(['description'], descriptions.join('; '));
  const uncarried = parts.map((part) => without(commentsIn(part.doc), joinHeading(part, joined)));

  const isOneList = parts.some(({ doc }) => doc.has(['operations']));
  const sectionOf = (at: Path): string => (isOneList ? 'operations' : String(at[0]));
  const homes: (Path | undefined)[] = [];
  for (const section of SECTIONS) {
    let length = 0;
    parts.forEach(({ doc, script }, index) => {
      for (const { at } of script.operations.filter((one) => sectionOf(one.at) === section)) {
        const target = [section, length++];
        homes[index] ??= target;
        uncarried[index] = without(uncarried[index]!, copy(doc, at, joined, target));
      }
    });
  }
  return withComments(joined, uncarried, homes);
}

async function openPart(source: Source): Promise<Part> {
  const file = source.name;
  if (CODE.test(file)) throw new EmendError('INVALID_MIGRATION', 'Only declarative migrations can be joined', { file });
  const script = inspect(dataIn(source));
  const doc = await openSource(source);
  const flaw = blockingFlaw(script, true);
  if (flaw) throw new EmendError('INVALID_MIGRATION', flaw.message, { file, ...positionOf(doc, flaw.at) });
  return { source, doc, script };
}

const commentsIn = (doc: ConfigDocument): string[] =>
  editorOf(doc).file.syntax.findComments(withoutBom(doc.toString()));

/** Copies an entry with all comments since the one before it, and returns them. */
function copy(doc: ConfigDocument, at: Path, joined: ConfigDocument, target: Path): string[] {
  const editor = editorOf(doc);
  const place = editor.placeAt(at);
  const carried = place && Carried.from(place, editor.snapshot(at), true, 'all');
  editorOf(joined).add(target, carried ?? editor.snapshot(at, true));
  return carried?.comments ?? [];
}

/** Copies the keys beside the sections and the description, and returns the comments that went along. */
function joinHeading({ doc, source }: Part, joined: ConfigDocument): string[] {
  const keys = without(doc.keys(), ['description', ...SECTIONS]);
  return keys.flatMap((key) => {
    if (!joined.has([key])) return copy(doc, [key], joined, [key]);
    if (equal(joined.get([key]), doc.get([key]))) return [];
    const details = { file: source.name, ...positionOf(doc, [key]) };
    throw new EmendError(
      'INVALID_MIGRATION',
      `An earlier file has another "${key}", and one migration cannot have both`,
      details,
    );
  });
}

/** Writes each file's other comments above its first operation, or else at the top. */
function withComments(joined: ConfigDocument, comments: string[][], homes: (Path | undefined)[]): string {
  const lines = joined.toString().split(/(?<=\n)/);
  const rows = comments.map((_, index) => positionOf(joined, homes[index] ?? []).line - 1);
  return lines
    .map((line, row) => {
      const indent = /^ */.exec(line)![0];
      const above = comments.filter((_, index) => rows[index] === row).flat();
      return above.map((comment) => `${indent}${comment}\n`).join('') + line;
    })
    .join('');
}
