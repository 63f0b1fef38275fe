/** What a file may hold beyond strict JSON: what its name promises, and what it has already. */
import type { ParseOptions } from '../../document/basics/types.js';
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

export interface JsonOptions extends ParseOptions {
  /** What may be written into the file, besides what it has already. Default: what `file`'s extension says, or `json`. */
  dialect?: JsonDialect | undefined;
  /** Whether keys nest at their dots, as Spring and VS Code read them. */
  dottedKeys?: boolean | undefined;
}

/** What may be written into one file. */
export class Allowed {
  private known: Features | undefined;

  constructor(
    private readonly source: string,
    private readonly options: JsonOptions,
  ) {}

  get features(): Features {
    if (this.known) return this.known;
    const { dialect, file } = this.options;
    const named = dialect ?? /\.(json[c5])$/i.exec(file ?? '')?.[1]!.toLowerCase();
    const used = featuresOf(this.source);
    const json5 = used.json5 || named === 'json5';
    const comments = used.comments || json5 || named === 'jsonc';
    return (this.known = { json5, comments, trailingCommas: used.trailingCommas || json5 });
  }

  covers(text: string): boolean {
    return Object.entries(featuresOf(text)).every(([name, isUsed]) => !isUsed || this.features[name as keyof Features]);
  }
}
