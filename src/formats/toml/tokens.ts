/** Sources of regular expressions for TOML's tokens. They are used only on text that is known to be valid. */
import { quotedPattern, unescaped } from '../../document/tree/scan.js';

const BASIC_STRING = quotedPattern('"');
const LITERAL_STRING = String.raw`'[^'\n]*'`;
const MULTILINE_BASIC = `"""[^]*?${unescaped('"')}"{2,4}`;
const MULTILINE_LITERAL = String.raw`'''[^]*?'{3,5}`;

export const STRING = `${MULTILINE_BASIC}|${MULTILINE_LITERAL}|${BASIC_STRING}|${LITERAL_STRING}`;
export const SIMPLE_KEY = String.raw`[\w-]+|${BASIC_STRING}|${LITERAL_STRING}`;
