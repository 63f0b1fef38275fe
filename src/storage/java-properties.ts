/** A .properties file that is not UTF-8 is ISO-8859-1: the format says so, and Java reads its bundles by that rule. */
import { formatOf } from '../formats/index.js';
import { type Decoded, decode } from './encoding.js';
import { ifPossible } from './errors.js';

export const isProperties = (file: string, { format }: { format?: string | undefined }): boolean =>
  ifPossible(() => formatOf(file, { format }).name) === 'properties';

export function decodeProperties(bytes: Buffer, label: string | undefined, file: string): Decoded {
  let decoded = decode(bytes, label, file);
  // Latin-1 has no letters from 0x80 to 0x9F, and a file that is partly UTF-8 is neither.
  const isLatin1 = (): boolean => !/[\x80-\x9F]|[\xC2\xC3][\xA0-\xBF]|^\xEF\xBB\xBF/.test(bytes.toString('latin1'));
  if (label === undefined && decoded.standIns && isLatin1()) decoded = decode(bytes, 'latin1', file);
  if (decoded.encoding !== 'latin1') return decoded;
  const { encode: encodeLatin1 } = decoded;
  const encode = (text: string): Buffer =>
    encodeLatin1(text.replace(/[\u0100-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`));
  return { ...decoded, encode, encodePart: encode };
}
