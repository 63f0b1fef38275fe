/** An expression as a tree. */
import { isFunction, resultOf } from './signatures.js';
import { type Token, stringIn, tokensOf } from './tokens.js';

type Shape =
  | { kind: 'literal'; type: 'int' | 'uint' | 'double' | 'string' | 'bytes' | 'bool' | 'null_type'; value: unknown }
  | { kind: 'name'; name: string }
  /** `a.b` or `a[b]`, and if it is optional `a.?b` or `a[?b]`. */
  | { kind: 'select'; holder: Node; key: Node; isField: boolean; isOptional: boolean }
  /** Also an operator. A method's name starts with a dot, and its receiver is the first of `args`. */
  | { kind: 'call'; name: string; args: Node[] }
  | { kind: 'list'; items: { value: Node; isOptional: boolean }[] }
  | { kind: 'map'; entries: { key: Node; value: Node; isOptional: boolean }[] };

/** `text` is the part of the expression that it stands for. */
export type Node = Shape & { text: string };
export type NodeOf<Kind> = Extract<Node, { kind: Kind }>;

/** From the loosest to the tightest. */
const OPERATORS = [['||'], ['&&'], ['==', '!=', '<', '<=', '>', '>=', 'in'], ['+', '-'], ['*', '/', '%']];
const KEYWORDS = ['true', 'false', 'null', 'in'];
/** Checking and evaluating recurse as deep as the tree is. */
const DEEPEST = 250;
const LONGEST_CHAIN = 1000;

/** Throws a `SyntaxError`. */
export const parseExpression = (text: string): Node => new Parser(text).whole();

class Parser {
  private readonly tokens: Token[];
  private at = 0;
  private nesting = 0;
  private chain = 0;

  constructor(private readonly text: string) {
    this.tokens = tokensOf(text);
  }

  whole(): Node {
    const node = this.expression();
    return this.next.kind === 'end' ? node : this.fail('an operator');
  }

  private expression(): Node {
    const [first, chain] = [this.next, this.chain];
    if (++this.nesting > DEEPEST) throw new SyntaxError('it nests too deeply');
    let node = this.binary(0);
    if (this.take('?')) {
      const [yes, , no] = [this.binary(0), this.need(':'), this.expression()];
      node = this.node(first, { kind: 'call', name: '?:', args: [node, yes, no] });
    }
    this.nesting--;
    this.chain = chain;
    return node;
  }

  private binary(level: number): Node {
    if (level === OPERATORS.length) return this.unary();
    const first = this.next;
    let node = this.binary(level + 1);
    for (let name; (name = OPERATORS[level]!.find((sign) => this.take(sign)));) {
      this.lengthenChain();
      node = this.node(first, { kind: 'call', name, args: [node, this.binary(level + 1)] });
    }
    return node;
  }

  private unary(): Node {
    const first = this.next;
    // The sign belongs to the number, since the lowest integer has no positive twin.
    const isSigned = first.text === '-' && /^[\d.][^u]*$/i.test(this.tokens[this.at + 1]!.text);
    if (isSigned || !(this.take('!') || this.take('-'))) return this.member();
    this.lengthenChain();
    return this.node(first, { kind: 'call', name: first.text, args: [this.unary()] });
  }

  private member(): Node {
    const first = this.next;
    for (let node = this.primary(); ; this.lengthenChain()) {
      if (this.take('.')) node = this.node(first, this.afterDot(node));
      else if (!this.take('[')) return node;
      else {
        const [isOptional, key] = [this.take('?'), this.expression(), this.need(']')];
        node = this.node(first, { kind: 'select', holder: node, key, isField: false, isOptional });
      }
    }
  }

  private afterDot(holder: Node): Shape {
    const isOptional = this.take('?');
    const first = this.next;
    const name = first.kind === 'quotedName' ? this.tokens[this.at++]!.text.slice(1, -1) : this.name('a field');
    const qualified = holder.kind === 'name' ? `${holder.name}.${name}` : '';
    if (first.kind === 'name' && !isOptional && this.take('(')) {
      const args = this.sequence(')', () => this.expression());
      // In `regex.replace(a, b)`, `regex` can only be a loop's variable, since the function takes more.
      const isOneName =
        qualified === 'cel.bind' ||
        (isFunction(qualified) &&
          resultOf(
            qualified,
            args.map(() => 'dyn'),
          ));
      return isOneName
        ? { kind: 'call', name: qualified, args }
        : { kind: 'call', name: `.${name}`, args: [holder, ...args] };
    }
    if (qualified.startsWith('google.protobuf')) return { kind: 'name', name: qualified };
    const key = this.node(first, { kind: 'literal', type: 'string', value: name });
    return { kind: 'select', holder, key, isField: true, isOptional };
  }

  private primary(): Node {
    const first = this.next;
    if (!this.take('(')) return this.node(first, this.operand());
    const [inner] = [this.expression(), this.need(')')];
    return this.node(first, inner);
  }

  private operand(): Shape {
    if (this.take('[')) {
      return {
        kind: 'list',
        items: this.sequence(']', () => ({ isOptional: this.take('?'), value: this.expression() })),
      };
    }
    if (this.take('{')) {
      const entries = this.sequence('}', () => {
        const [isOptional, key, , value] = [this.take('?'), this.expression(), this.need(':'), this.expression()];
        return { key, value, isOptional };
      });
      return { kind: 'map', entries };
    }
    const isNegative = this.take('-');
    const { kind, text } = this.next;
    if (kind === 'number' && this.take(text)) return numberIn(text, isNegative);
    if (kind === 'string' && this.take(text)) {
      const value = stringIn(text);
      return { kind: 'literal', type: typeof value === 'string' ? 'string' : 'bytes', value };
    }
    if (this.take('true') || this.take('false')) return { kind: 'literal', type: 'bool', value: text === 'true' };
    if (this.take('null')) return { kind: 'literal', type: 'null_type', value: null };
    this.take('.');
    const name = this.name('a value');
    if (!this.take('(')) return { kind: 'name', name };
    return { kind: 'call', name, args: this.sequence(')', () => this.expression()) };
  }

  private sequence<T>(closer: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closer)) {
      items.push(read());
      if (!this.take(',') && this.next.text !== closer) this.fail(`a comma or ${closer}`);
    }
    return items;
  }

  private name(expected: string): string {
    const { kind, text } = this.next;
    return kind === 'name' && !KEYWORDS.includes(text) && this.take(text) ? text : this.fail(expected);
  }

  private lengthenChain(): void {
    if (++this.chain > LONGEST_CHAIN) throw new SyntaxError('it has too many operators in a row');
  }

  /** The node that runs from `first` to the token that was taken last. */
  private node(first: Token, shape: Shape): Node {
    const last = this.tokens[this.at - 1]!;
    return { ...shape, text: this.text.slice(first.start, last.start + last.text.length) };
  }

  private get next(): Token {
    return this.tokens[this.at]!;
  }

  private take(text: string): boolean {
    if (this.next.text !== text) return false;
    this.at++;
    return true;
  }

  private need(text: string): void {
    if (!this.take(text)) this.fail(text);
  }

  private fail(expected: string): never {
    const { text, start } = this.next;
    if (text === '"' || text === "'") throw new SyntaxError(`the string at character ${start + 1} is not closed`);
    const found = text ? `at character ${start + 1}, and found \`${text}\`` : 'at its end';
    throw new SyntaxError(`expected ${expected} ${found}`);
  }
}

function numberIn(text: string, isNegative: boolean): Shape {
  if (/^\d*[.e]/i.test(text)) {
    const value = isNegative ? -Number(text) : Number(text);
    if (Number.isFinite(value)) return { kind: 'literal', type: 'double', value };
  } else {
    const digits = text.replace(/u$/i, '');
    const [value, type] = [isNegative ? -BigInt(digits) : BigInt(digits), digits === text ? 'int' : 'uint'] as const;
    if (value === (type === 'int' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)))
      return { kind: 'literal', type, value };
  }
  throw new SyntaxError(`${text} does not fit in 64 bits`);
}
