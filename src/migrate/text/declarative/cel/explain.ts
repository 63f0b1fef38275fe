/** Says what the values are that an operator or function does not take, and what to write. */
import type { Node } from './parse.js';
import type { TypeName } from './signatures.js';

const NOUNS: Partial<Record<TypeName, string>> = {
  int: 'an integer',
  uint: 'an unsigned integer',
  double: 'a float',
  bytes: 'bytes',
  bool: 'a boolean',
  map: 'a table',
  null_type: 'null',
  optional_type: 'optional',
  dyn: 'a value',
};

interface Operand {
  text: string;
  type: TypeName;
  isLiteral: boolean;
}

export const nounFor = (type: TypeName): string => NOUNS[type] ?? `a ${type}`;

const isNumber = ({ type }: Operand): boolean => type === 'int' || type === 'double';
const said = ({ text, type }: Pick<Operand, 'text' | 'type'>): string => `\`${text}\` is ${nounFor(type)}`;
const instead = (text: string, { text: old }: Operand): string => `write \`${text}\` for \`${old}\``;

function toAccept(operand: Operand): string {
  const { text, type } = operand;
  if (type === 'optional_type') return instead(`${text}.orValue(…)`, operand);
  return `to leave such values alone, start "when" with \`type(${text}) != ${type}\``;
}

/** For a part that must be of one type. */
export function explainType({ text }: Node, type: TypeName, wanted: TypeName): string {
  if (wanted !== 'bool') return `${said({ text, type })}, and not ${nounFor(wanted)}`;
  return `${said({ text, type })}, and a condition must be true or false; compare it, as in \`${text} == …\``;
}

export function explainCall(name: string, args: readonly Node[], types: readonly TypeName[]): string {
  const operands = args.map(({ text, kind }, index) => ({ text, type: types[index]!, isLiteral: kind === 'literal' }));
  if (name === 'in' || !/\w/.test(name)) {
    const [left, right] = operands as [Operand, Operand?];
    return right ? explainOperator(left, name, right) : `${said(left)}, which \`${name}\` does not take`;
  }
  const shown = name.replace(/^\./, '');
  const known = operands.filter(({ isLiteral, type }) => !isLiteral && type !== 'dyn');
  const [first] = known;
  if (!first) return `there is no function ${shown}() that takes these arguments`;
  const advice = shown !== name && isNumber(first) ? instead(`string(${first.text})`, first) : toAccept(first);
  return `${known.map(said).join(' and ')}, and there is no ${shown}() for that; ${advice}`;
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
  if (sign === '==' || sign === '!=') return problem;
  const float = sign === '%' && [left, right].find(({ type }) => type === 'double');
  const odd = left.isLiteral || sign === 'in' || right.type === 'optional_type' ? right : left;
  return `${problem}; ${float ? instead(`int(${float.text})`, float) : toAccept(odd)}`;
}
