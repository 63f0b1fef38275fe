import { EmendError } from '../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../document/basics/types.js';
import { isFloat, kindOf, mapChildren } from '../../document/basics/values.js';
import { editorOf } from '../../document/document.js';
import { isLiteral, parsePath } from '../../document/paths/path.js';
import { parseSnapshot } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { type DocumentFlags, documentsFor } from '../documents.js';
import { readOptionsOf } from '../flags.js';
import { checkPaths, readInput } from '../input.js';
import { Decimal, scalarText, toJson } from '../json.js';
import { oneLine } from '../output.js';
import { forFile } from '../workspace.js';

/** The value there, in which a decimal keeps its digits: a version such as 1.10 is not 1.1. */
function asWritten(doc: ConfigDocument, at: Path): unknown {
  const editor = editorOf(doc);
  const visit = (value: unknown, path: Path): unknown => {
    if (kindOf(value) !== 'scalar') return mapChildren(value, (child, key) => visit(child, [...path, key]));
    const number = isFloat(value) ? value.value : value;
    const text = typeof number === 'number' ? (editor.nodeAt(path)?.entry.value ?? '') : '';
    return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(text) && Number(text) === number
      ? new Decimal(text)
      : value;
  };
  // An exact copy tells 1.0 from 1.
  return visit(editor.snapshot(at, true), at);
}

export async function run(
  call: Call<DocumentFlags & { default?: string }>,
  file: string,
  path?: string,
): Promise<Ending> {
  const { flags, output } = await forFile(call, file);
  if (path !== undefined) checkPaths(path);
  const pattern = parsePath(path ?? []);
  const source = await readInput(file, flags);
  const doc = await parseSnapshot(source, readOptionsOf(flags));
  const docs = documentsFor(flags, doc, path, (_, message) => output.warn(oneLine(`${source.file}: ${message}`)));
  const values = docs.flatMap((one) => one.find(path ?? []).map((match) => asWritten(one, match)));
  if (!values.length && flags.default === undefined) {
    const details = { file: source.file, path: isLiteral(pattern) ? pattern : undefined };
    throw new EmendError('BAD_PATH', `There is no ${path}`, details);
  }
  if (!values.length) values.push(flags.default);

  output.json(isLiteral(pattern) && typeof flags.documents !== 'object' ? values[0] : values);
  output.data(values.map((value) => `${kindOf(value) === 'scalar' ? scalarText(value) : toJson(value)}\n`).join(''));
  return {};
}
