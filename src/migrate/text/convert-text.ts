import { withoutBom } from '../../document/basics/frame.js';
import type { Change, ConfigDocument } from '../../document/basics/types.js';
import { reportOf } from '../../document/paths/warnings.js';
import { loadFormat } from '../../formats/index.js';
import type { ConfigText } from './texts.js';

/** `doc` as the text of `target`. That is plain UTF-8: its readers may know no other encoding, nor a byte order mark. */
export async function convertText(
  doc: ConfigDocument,
  target: ConfigText,
): Promise<ConfigText & { text: string; changes: readonly Change[] }> {
  const converted = (await loadFormat(target.format)).convert(doc, { file: target.file, limits: target.limits });

  return { ...target, text: withoutBom(converted.toString()), encoding: undefined, changes: converted.changes };
}

/** A comment's undecodable bytes would make the whole new file invalid, so each becomes U+FFFD. */
export function withoutStrayBytes(text: string, standIns: RegExp | undefined) {
  const valid = standIns ? text.replace(new RegExp(standIns, 'gu'), '\uFFFD') : text;
  const message =
    "Comments had bytes that are not text in the file's encoding, and the new file has U+FFFD in their place";
  return { text: valid, ...reportOf(valid === text ? [] : [{ code: 'NOT_CONVERTED', path: [], message }]) };
}
