/** Several declarative migrations as one, with every comment. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { equal, without } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { Fragment, fragmentComments } from '../../../document/edits/fragment.js';
import { remember } from '../../../document/tree/nodes.js';
import { commentsIn } from '../comments.js';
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
 * A comment that belongs to no operation goes above its file's first.
 */
export async function joinMigrations(files: readonly { name: string; text: string }[]): Promise<string> {
  const parts: Part[] = [];
  for (const { name, text } of files) parts.push(await openPart(sourceOf(name, text)));
  if (parts.length < 2) return files[0]?.text ?? '';

  for (const key of ['documents', 'when'] as const) {
    const odd = parts.find(({ script }) => script.heading[key] !== parts[0]!.script.heading[key]);
    if (!odd) continue;
    const reason = `An earlier file is for other "documents"; give "${key}" to the operations instead`;
    throw new EmendError('INVALID_MIGRATION', reason, { file: odd.source.name, ...positionOf(odd.doc, [key]) });
  }

  const joined = await openSource({ ...parts[0]!.source, text: '' });
  const descriptions = parts.flatMap(({ script }) => script.heading.description || []);
  if (descriptions.length) joined.set(['description'], descriptions.join('; '));
  const isOneList = parts.some(({ doc }) => doc.has(['operations']));
  const items: { section: string; value: unknown }[] = [];
  let top = '';
  for (const part of parts) {
    const { doc, script } = part;
    const values = script.operations.map(({ at }) => fragmentAt(doc, at));
    const loose = without(commentsIn(doc), [...joinHeading(part, joined), ...values].flatMap(fragmentComments));
    if (values[0] instanceof Fragment) writeAbove(values[0], loose);
    else top += loose.map((comment) => `${comment}\n`).join('');
    script.operations.forEach(({ at }, index) =>
      items.push({ section: isOneList ? 'operations' : String(at[0]), value: values[index] }),
    );
  }
  for (const section of SECTIONS) {
    items
      .filter((item) => item.section === section)
      .forEach(({ value }, index) => editorOf(joined).add([section, index], value));
  }
  const text = top + joined.toString();
  await checkComments(parts, text);
  return text.replace(/\r?\n/g, parts[0]!.source.text.includes('\r\n') ? '\r\n' : '\n');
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

/** An entry with all comments since the one before it. */
function fragmentAt(doc: ConfigDocument, at: Path): unknown {
  const editor = editorOf(doc);
  const node = editor.nodeAt(at);
  return node ? Fragment.from(node, editor.snapshot(at), 'foreign', 'all') : editor.snapshot(at, true);
}

function writeAbove({ node: { mainEntry: entry }, file }: Fragment, comments: readonly string[]): void {
  const lines = comments.map((comment) => entry.indent + comment + file.eol);
  if (!lines.length) return;
  entry.before = lines.join('') + entry.before.replace(/^\s*\n/, '');
  remember(entry, { ownLines: entry.before });
}

/** Copies the keys beside the sections and the description, and returns what it wrote. */
function joinHeading({ doc, source }: Part, joined: ConfigDocument): unknown[] {
  const keys = without(doc.keys(), ['description', ...SECTIONS]);
  const clash = keys.find((key) => joined.has([key]) && !equal(joined.get([key]), doc.get([key])));
  if (clash !== undefined) {
    const reason = `An earlier file has another "${clash}", and one migration cannot have both`;
    throw new EmendError('INVALID_MIGRATION', reason, { file: source.name, ...positionOf(doc, [clash]) });
  }
  return without(keys, joined.keys()).map((key) => {
    const value = fragmentAt(doc, [key]);
    editorOf(joined).add([key], value);
    return value;
  });
}

/** The files are deleted once they are joined, so a comment that went missing would be gone for good. */
async function checkComments(parts: readonly Part[], text: string): Promise<void> {
  const wordsIn = (doc: ConfigDocument): string[] => commentsIn(doc).map((comment) => comment.slice(1).trim());
  const kept = wordsIn(await openSource({ ...parts[0]!.source, text }));
  const [lost] = without(
    parts.flatMap(({ doc }) => wordsIn(doc)),
    kept,
  );
  if (lost !== undefined) throw new EmendError('VERIFY_FAILED', `Joining would lose the comment "${lost}"`);
}
