/** What a file may hold beyond strict JSON: what its name promises, and what it has already. */
import type { ParseOptions } from '../../document/basics/types.js';
import { type Stripped, parseStrict, strip } from './strip.js';

export type JsonDialect = 'json' | 'jsonc' | 'json5';

export interface Features {
  comments: boolean;
  trailingCommas: boolean;
  json5: boolean;
}

/** What valid text uses. */
function featuresOf({ bare, comments, hasTrailingCommas }: Stripped): Features {
  const json5 = !!bare.trim() && parseStrict(bare) === undefined;
  return { comments: comments.length > 0, trailingCommas: hasTrailingCommas, json5 };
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
    private readonly source: Stripped,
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
    return Object.entries(featuresOf(strip(text))).every(
      ([name, isUsed]) => !isUsed || this.features[name as keyof Features],
    );
  }
}
