import { checkSize, limitReason, limitsOf, withinEngineLimits } from '../../document/basics/limits.js';
import type { ParseOptions } from '../../document/basics/types.js';
import type {
  ArrayNode,
  MemberNode,
  ObjectNode,
  PartNode,
  Separator,
  SubstitutionNode,
  SyntaxTree,
  ValueNode,
} from './nodes.js';
import { parseInclude } from './parse-include.js';
import { parsePath } from './parse-path.js';
import { Scanner, unquotedValue } from './scanner.js';
import { bomLength, errorIn } from './source.js';

const SEPARATORS = ['=', ':', '+='] as const;

/** Parses a file or a snippet: members without braces, a `{...}` or a `[...]`. */
export function parseSyntax(text: string, options: ParseOptions = {}): SyntaxTree {
  return parseWhole(text, options, (parser) => parser.root());
}

/** Parses a text that is exactly one value of any kind, as it would stand after `key =`. */
export function parseValueSyntax(text: string, options: ParseOptions = {}): SyntaxTree<ValueNode> {
  return parseWhole(text, options, (parser) => parser.value(0));
}

function parseWhole<Root extends ValueNode>(
  text: string,
  options: ParseOptions,
  parseRoot: (parser: Parser) => Root,
): SyntaxTree<Root> {
  checkSize(text, options);
  const scanner = new Scanner({ text, file: options.file });
  scanner.skipLines();
  const root = withinEngineLimits(options, () => parseRoot(new Parser(scanner, options)));
  scanner.skipLines();
  if (scanner.char) throw scanner.expected('the end of the text');
  return { root, comments: scanner.comments };
}

/** Each `depth` is the number of maps and lists around what is being read, those that a path key implies included. */
class Parser {
  private readonly maxDepth: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly options: ParseOptions,
  ) {
    this.maxDepth = limitsOf(options).maxDepth;
  }

  root(): ObjectNode | ArrayNode {
    const { char, text } = this.scanner;
    if (char === '{') return this.object(0);
    if (char === '[') return this.array(0);
    const { elements: members, commas } = this.sequence('', () => this.member(1));
    return { kind: 'object', start: bomLength(text), end: text.length, braces: false, members, commas };
  }

  value(depth: number): ValueNode {
    const { scanner } = this;
    const first = this.part(depth);
    if (!first) throw scanner.expected('a value');
    const parts = [first];
    let { end } = first;
    for (;;) {
      scanner.skipSpaces();
      const part = this.part(depth);
      if (!part) return parts.length === 1 ? first : { kind: 'concatenation', start: first.start, end, parts };
      parts.push(part);
      end = part.end;
    }
  }

  private part(depth: number): PartNode | undefined {
    const { scanner } = this;
    const { char, offset: start } = scanner;
    if (char === '{') return this.object(depth);
    if (char === '[') return this.array(depth);
    if (char === '$' && scanner.take('${')) return this.substitution(start);
    if (char === '"') {
      const quotes = scanner.at('"""') ? '"""' : '"';
      const value = scanner.readQuoted();
      return { kind: 'scalar', start, end: scanner.offset, quotes, value };
    }
    const words = scanner.readWords();
    return words ? { kind: 'scalar', start, end: scanner.offset, quotes: '', value: unquotedValue(words) } : undefined;
  }

  private substitution(start: number): SubstitutionNode {
    const { scanner } = this;
    const optional = scanner.take('?');
    scanner.skipSpaces();
    const path = parsePath(scanner, 'a path');
    if (!scanner.take('}')) throw scanner.expected("'}' to close the substitution");
    return { kind: 'substitution', start, end: scanner.offset, optional, path };
  }

  private object(depth: number): ObjectNode {
    const start = this.scanner.offset;
    this.checkDepth(depth + 1, start);
    const { elements: members, commas } = this.sequence('}', () => this.member(depth + 1));
    return { kind: 'object', start, end: this.scanner.offset, braces: true, members, commas };
  }

  private array(depth: number): ArrayNode {
    const start = this.scanner.offset;
    this.checkDepth(depth + 1, start);
    const { elements: items, commas } = this.sequence(']', () => this.value(depth + 1));
    return { kind: 'array', start, end: this.scanner.offset, items, commas };
  }

  /** Reads from an opening bracket to `closer`, or, if that is empty, from here to the end of the text. */
  private sequence<T>(closer: '}' | ']' | '', element: () => T): { elements: T[]; commas: number[] } {
    const { scanner } = this;
    const { char: opener, offset: start } = scanner;
    const elements: T[] = [];
    const commas: number[] = [];
    scanner.offset += closer.length;
    scanner.skipLines();
    for (let separated = true; scanner.char !== closer;) {
      if (!scanner.char) throw scanner.error(`This '${opener}' is never closed`, start);
      if (!separated) throw scanner.expected(closer ? `a comma, a new line or '${closer}'` : 'a comma or a new line');
      elements.push(element());
      separated = scanner.skipLines();
      if (scanner.char !== ',') continue;
      commas.push(scanner.offset++);
      scanner.skipLines();
      separated = true;
    }
    scanner.offset += closer.length;
    // An array that grew by pushing has room to spare.
    return { elements: elements.slice(), commas: commas.slice() };
  }

  private member(depth: number): MemberNode {
    const { scanner } = this;
    const include = parseInclude(scanner);
    if (include) return include;
    const start = scanner.offset;
    const key = parsePath(scanner, 'a key');
    const separator = this.separator();
    const valueDepth = depth + key.length - (separator?.text === '+=' ? 0 : 1);
    this.checkDepth(valueDepth, start);
    const value = separator ? this.value(valueDepth) : this.object(valueDepth);
    return { kind: 'field', start, end: value.end, key, separator, value };
  }

  private separator(): Separator | undefined {
    const { scanner } = this;
    const afterKey = scanner.offset;
    const lineEnded = scanner.skipLines();
    if (scanner.char === '{') return undefined;
    const start = scanner.offset;
    const text = SEPARATORS.find((candidate) => scanner.take(candidate));
    if (!text) {
      const what = "'=', ':', '+=' or '{' after the key";
      throw lineEnded ? scanner.error(`Expected ${what}`, afterKey) : scanner.expected(what);
    }
    scanner.skipLines();
    return { text, start, end: start + text.length };
  }

  private checkDepth(depth: number, start: number): void {
    if (depth <= this.maxDepth) return;
    throw errorIn({ source: this.scanner.source, start }, 'LIMIT_EXCEEDED', limitReason('maxDepth', this.options));
  }
}
