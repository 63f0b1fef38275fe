import { FLAG, oneOf } from '../../document/basics/options.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { convertWith } from '../../document/convert/convert.js';
import { type SyntaxOf, parseWith, stringifyWith } from '../../document/document.js';
import type { YamlOptions } from './dialect.js';
import { yamlSyntax } from './syntax.js';
import { templateSyntax } from './template/syntax.js';

export * from '../../document/public.js';
export type { YamlDialect, YamlOptions } from './dialect.js';

/** One object of options may serve every format, so JSON's dialects are let through. */
const DIALECT = { ...oneOf('1.1', '1.2', 'json', 'jsonc', 'json5'), wanted: oneOf('1.1', '1.2').wanted };

const syntaxOf: SyntaxOf<YamlOptions> = (text, options) =>
  options.template ? templateSyntax(text, options, (hidden) => yamlSyntax(hidden, options)) : yamlSyntax(text, options);

/** Opens YAML for editing. The result is the first document of the stream, and `documents` has them all. */
export const parse = (text: string, options: YamlOptions = {}): ConfigDocument =>
  parseWith(syntaxOf, text, options, { dialect: DIALECT, dottedKeys: FLAG, template: FLAG }, convert);

/** Writes data as a new YAML file. */
export const stringify = (data: unknown): string => stringifyWith(yamlSyntax, data);

const joinDocuments = (texts: string[], eol: string): string => texts.join(`---${eol}`);

/** Retypes a document of any format as YAML. `changes` tell what did not arrive as it was. */
export const convert = (doc: ConfigDocument, options: YamlOptions = {}): ConfigDocument =>
  convertWith({ parse, schemaComment: '# yaml-language-server: $schema=', joinDocuments }, doc, options);
