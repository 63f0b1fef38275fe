import type { ParseOptions } from '../../document/basics/types.js';

export type YamlDialect = '1.1' | '1.2';

export interface YamlOptions extends ParseOptions {
  /** `'1.1'` reads and writes as PyYAML and SnakeYAML do. Default: `'1.2'`. */
  dialect?: YamlDialect | undefined;
  /** Whether keys nest at their dots, as Spring and VS Code read them. */
  dottedKeys?: boolean | undefined;
  /** Whether it is a Go or Jinja template, whose statements stand between its lines. */
  template?: boolean | undefined;
}

export const dialectOf = (options: YamlOptions): YamlDialect => (options.dialect === '1.1' ? '1.1' : '1.2');

/** Ends the reason of a refusal that only YAML 1.2 makes. */
export const DIALECT_HINT = "; the dialect '1.1' (the format yaml-1.1) accepts that, as PyYAML does";
