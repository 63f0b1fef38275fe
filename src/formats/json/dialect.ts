/** What a file may hold beyond strict JSON: what its name promises, and what it has already. */
import { COMMENT, STRING } from './tokens.js';

export type JsonDialect = 'json' | 'jsonc' | 'json5';

export interface Features {
  comments: boolean;
  trailingCommas: boolean;
  json5: boolean;
}

const STRICT_STRING = /^"(?:[^\\\p{Cc}]|[\u007f-\u009f]|\\["\\/bfnrtu])*"$/u;
const STRICT_WORD = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;

/** What valid text uses. */
export function featuresOf(text: string): Features {
  const features = { comments: false, trailingCommas: false, json5: false };
  let previous = '';
  for (const [token] of text.matchAll(new RegExp(String.raw`${COMMENT}|${STRING}|[,:[\]{}]|[^\s,:[\]{}/]+`, 'g'))) {
    if (token[0] === '/') features.comments = true;
    else {
      if (token === ']' || token === '}') features.trailingCommas ||= previous === ',';
      else if (token === ':') features.json5 ||= previous[0] !== '"';
      else if (!',[{'.includes(token)) features.json5 ||= !(token[0] === '"' ? STRICT_STRING : STRICT_WORD).test(token);
      previous = token;
    }
  }
  return features;
}

export function allowedIn(source: string, dialect: string | undefined, file: string | undefined): Features {
  const named = dialect ?? /\.(json[c5])$/i.exec(file ?? '')?.[1]!.toLowerCase();
  const used = featuresOf(source);
  const json5 = used.json5 || named === 'json5';
  return { json5, comments: used.comments || json5 || named === 'jsonc', trailingCommas: used.trailingCommas || json5 };
}
