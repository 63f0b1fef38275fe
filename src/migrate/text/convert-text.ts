import { withoutBom } from '../../document/basics/frame.js';
import type { Change, ConfigDocument } from '../../document/basics/types.js';
import { loadFormat } from '../../formats/index.js';
import type { ConfigText } from './texts.js';

/** `doc` as the text of `target`. A byte order mark stays, since it may be all that tells the file's encoding. */
export async function convertText(
  doc: ConfigDocument,
  target: ConfigText,
): Promise<ConfigText & { text: string; changes: readonly Change[] }> {
  const converted = (await loadFormat(target.format)).convert(doc, { file: target.file, limits: target.limits });
  const bom = doc.toString().startsWith('\uFEFF') ? '\uFEFF' : '';
  return { ...target, text: bom + withoutBom(converted.toString()), changes: converted.changes };
}
