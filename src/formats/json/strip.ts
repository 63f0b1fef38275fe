/** Takes out of JSONC what keeps it from being JSON, so that the engine's own parser can read it. */
import { skip } from '../../document/tree/scan.js';
import { COMMENT, STRING, skipTrivia } from './tokens.js';

export interface Stripped {
  /** The text without its comments and trailing commas. */
  bare: string;
  comments: string[];
  hasTrailingCommas: boolean;
}

/** Up to a comment, or to a comma that may be a last one. A bound on each turn keeps the engine's stack small. */
const PLAIN = new RegExp(String.raw`(?:[^"'/,]+|${STRING}|,(?!\s*[\]}/])){0,999}`, 'y');
const ONE_COMMENT = new RegExp(COMMENT, 'y');
/** Most JSON has nothing like a comment or a last comma, other than the slashes of a URL that starts a string. */
const SUSPECT = /\/(?:\*|\/(?<!"\w{1,20}:\/\/))|,\s*[\]}]/;

export function strip(text: string): Stripped {
  if (!SUSPECT.test(text)) return { bare: text, comments: [], hasTrailingCommas: false };
  const comments: string[] = [];
  let [bare, copied, hasTrailingCommas] = ['', 0, false];
  /** Where the last token before the scan's position ends. */
  let tokenEnd = 0;
  for (let at = 0; at < text.length;) {
    const start = at;
    at = skip(PLAIN, text, at);
    let last = at;
    while (last > start && text.charCodeAt(last - 1) <= 0x20) last--;
    if (last > start) tokenEnd = last;

    const end = text[at] === '/' ? skip(ONE_COMMENT, text, at) : at;
    if (end > at) {
      comments.push(text.slice(at, end));
      bare += `${text.slice(copied, at)} `;
      copied = at = end;
    } else if (text[at] === ',') {
      const next = text[skipTrivia(text, at + 1)];
      if ((next === ']' || next === '}') && !'[{'.includes(text.charAt(tokenEnd - 1))) {
        bare += text.slice(copied, at);
        [copied, hasTrailingCommas] = [at + 1, true];
      }
      tokenEnd = ++at;
    } else if (at === start) break;
  }
  return { bare: bare + text.slice(copied), comments, hasTrailingCommas };
}

/** The data of strict JSON; nothing for other text. */
export function parseStrict(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
