/** cel-js names the overload that it lacks. This says what the values are, and what to write. */
import type { ASTNode } from '@marcbachmann/cel-js';

const NOUNS: Record<string, string> = {
  int: 'an integer',
  uint: 'an unsigned integer',
  double: 'a float',
  string: 'a string',
  bool: 'a boolean',
  list: 'a list',
  map: 'a table',
  null: 'null',
  'google.protobuf.Timestamp': 'a timestamp',
};

interface Operand {
  text: string;
  type: string;
  isLiteral: boolean;
}

const plain = (type: string): string => type.replace(/^dyn<(.*)>$/, '$1').replace(/<.*/, '');
const isNumber = ({ type }: Operand): boolean => type === 'int' || type === 'double';
const said = ({ text, type }: Operand): string => `\`${text}\` is ${NOUNS[type] ?? `of type ${type}`}`;
const instead = (text: string, { text: old }: Operand): string => `write \`${text}\` for \`${old}\``;
const toAccept = ({ text, type }: Operand): string =>
  `to leave such values alone, write \`type(${text}) == ${type === 'null' ? 'null_type' : type} ? value : …\``;

export function explain(error: unknown, expression: string): string {
  const { message, node } = error as Error & { node?: ASTNode };
  const reason = message.split('\n')[0]!;
  const operand = (part: unknown, type: string): Operand => {
    const { start, end, op } = part as ASTNode;
    return { text: balanced(expression.slice(start, end)), type: plain(type), isLiteral: op === 'value' };
  };
  if (!node) return reason;
  const args = node.args as unknown[];
  const [, left, sign, right] = /^no such overload: (.+?) ([-+*/%<>]|[<>=!]=|in) (.+)$/.exec(reason) ?? [];
  if (sign) return explainOperator(operand(args[0], left!), sign, operand(args[1], right!));

  const [, receiver, name, types] = /^found no matching overload for '(?:(.+)\.)?(\w+)\((.*)\)'$/.exec(reason) ?? [];
  if (name) {
    const parts = [...(receiver ? [args[1]] : []), ...(args.at(-1) as unknown[])];
    const names = [...(receiver ? [receiver] : []), ...types!.split(/, (?![^<]*>)/)];
    const operands = parts.map((part, index) => operand(part, names[index] ?? 'dyn'));
    const given = operands.filter(({ isLiteral, type }) => !isLiteral && type !== 'dyn');
    if (!given.length) return `there is no function ${name}() that takes these arguments`;
    const [first] = given as [Operand];
    const advice = receiver && isNumber(first) ? instead(`string(${first.text})`, first) : toAccept(first);
    return `${given.map(said).join(' and ')}, and there is no ${name}() for that; ${advice}`;
  }

  const condition = /must (?:be|return) bool, got '(.+)'$/.exec(reason)?.[1];
  if (!condition) return reason;
  const tested = operand(node, condition);
  return `${said(tested)}, and a condition must be true or false; compare it, as in \`${tested.text} == …\``;
}

function explainOperator(left: Operand, sign: string, right: Operand): string {
  const problem = `${said(left)} and ${said(right)}, which \`${sign}\` does not take together`;
  const [integer, text] = ['int', 'string'].map((type) => [left, right].find((one) => one.type === type));
  const number = [left, right].find(isNumber);
  if (isNumber(left) && isNumber(right) && integer && sign !== '%') {
    return `${problem}; ${instead(integer.isLiteral ? `${integer.text}.0` : `double(${integer.text})`, integer)}`;
  }
  if (text && number) {
    const isJoining = sign === '+' && text.isLiteral;
    return `${problem}; ${isJoining ? instead(`string(${number.text})`, number) : instead(`${number.type}(${text.text})`, text)}`;
  }
  const float = sign === '%' && [left, right].find(({ type }) => type === 'double');
  return `${problem}; ${float ? instead(`int(${float.text})`, float) : toAccept(left.isLiteral ? right : left)}`;
}

/** A node's range leaves out the brackets at its ends. */
function balanced(text: string): string {
  let [opened, missing] = [0, 0];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[()]/g)) {
    if (token === '(') opened++;
    else if (token === ')' && opened) opened--;
    else if (token === ')') missing++;
  }
  return '('.repeat(missing) + text + ')'.repeat(opened);
}
