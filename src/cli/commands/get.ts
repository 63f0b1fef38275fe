import { editorOf } from '../../document/document.js';
import { EmendError } from '../../document/basics/errors.js';
import { isLiteral, parsePath } from '../../document/paths/path.js';
import { kindOf } from '../../document/basics/values.js';
import { parseSnapshot } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { readOptionsOf } from '../flags.js';
import { checkPaths, readInput } from '../input.js';
import { scalarText, toJson } from '../json.js';

export async function run({ flags, output }: Call<{ default?: string }>, file: string, path?: string): Promise<Ending> {
  if (path !== undefined) checkPaths(path);
  const pattern = parsePath(path ?? []);
  const source = await readInput(file, flags);
  const doc = await parseSnapshot(source, readOptionsOf(flags));
  // An exact copy tells 1.0 from 1.
  const values = doc.find(path ?? []).map((match) => editorOf(doc).snapshot(match, true));
  if (!values.length && flags.default === undefined) {
    const details = { file: source.file, path: isLiteral(pattern) ? pattern : undefined };
    throw new EmendError('BAD_PATH', `There is no ${path}`, details);
  }
  if (!values.length) values.push(flags.default);

  output.json(isLiteral(pattern) ? values[0] : values);
  output.data(values.map((value) => `${kindOf(value) === 'scalar' ? scalarText(value) : toJson(value)}\n`).join(''));
  return {};
}
