import { withoutBom } from '../../document/basics/frame.js';
import type { Change, ConfigDocument } from '../../document/basics/types.js';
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
