/** The types that each operator and function takes and gives. One table serves the check at loading and each call. */

/** `dyn` is a type that only the config will tell. */
export type TypeName =
  | ('int' | 'uint' | 'double' | 'string' | 'bytes' | 'bool' | 'null_type' | 'list' | 'map')
  | ('timestamp' | 'duration' | 'optional_type' | 'type' | 'dyn');

const ARITHMETIC = 'int int: int, uint uint: uint, double double: double';
const ORDER =
  'int|uint|double int|uint|double: bool, string string: bool, bytes bytes: bool, bool bool: bool, timestamp timestamp: bool, duration duration: bool';
const SIZE = 'string|bytes|list|map: int';
const TEXT_TEST = 'string string: bool';
const PART_OF_DATE = 'timestamp string?: int';
const PART_OF_TIME = `${PART_OF_DATE}, duration: int`;

/** `arguments: result`, for each form. A name with a dot in front is a method, whose receiver comes first. */
export const SIGNATURES = {
  '+': `${ARITHMETIC}, string string: string, bytes bytes: bytes, list list: list, duration duration: duration, timestamp duration: timestamp, duration timestamp: timestamp`,
  '-': `${ARITHMETIC}, int: int, double: double, duration duration: duration, timestamp duration: timestamp, timestamp timestamp: duration`,
  '*': ARITHMETIC,
  '/': ARITHMETIC,
  '%': 'int int: int, uint uint: uint',
  '!': 'bool: bool',
  '==': 'dyn dyn: bool',
  '!=': 'dyn dyn: bool',
  '<': ORDER,
  '<=': ORDER,
  '>': ORDER,
  '>=': ORDER,
  in: 'dyn list|map: bool',
  size: SIZE,
  '.size': SIZE,

  isPlaceholder: 'dyn: bool',

  dyn: 'dyn: dyn',
  type: 'dyn: type',
  int: 'int|uint|double|string|timestamp: int',
  uint: 'int|uint|double|string: uint',
  double: 'int|uint|double|string: double',
  string: 'int|uint|double|string|bytes|bool|timestamp|duration: string',
  bytes: 'string|bytes: bytes',
  bool: 'bool|string: bool',
  timestamp: 'timestamp|string|int: timestamp',
  duration: 'duration|string: duration',

  '.contains': TEXT_TEST,
  '.startsWith': TEXT_TEST,
  '.endsWith': TEXT_TEST,
  '.charAt': 'string int: string',
  '.indexOf': 'string string int?: int',
  '.lastIndexOf': 'string string int?: int',
  '.substring': 'string int int?: string',
  '.replace': 'string string string int?: string',
  '.split': 'string string int?: list',
  '.join': 'list string?: string',
  '.format': 'string list: string',
  '.lowerAscii': 'string: string',
  '.upperAscii': 'string: string',
  '.reverse': 'string: string',
  '.trim': 'string: string',
  'strings.quote': 'string: string',
  '.string': 'bytes: string',
  '.hex': 'bytes: string',
  '.base64': 'bytes: string',
  '.json': 'bytes: dyn',
  '.at': 'bytes int: int',

  matches: TEXT_TEST,
  '.matches': TEXT_TEST,
  'regex.replace': 'string string string int?: string',
  'regex.extract': 'string string: optional_type',
  'regex.extractAll': 'string string: list',

  'optional.of': 'dyn: optional_type',
  'optional.ofNonZeroValue': 'dyn: optional_type',
  'optional.none': ': optional_type',
  '.hasValue': 'optional_type: bool',
  '.value': 'optional_type: dyn',
  '.or': 'optional_type optional_type: optional_type',
  '.orValue': 'optional_type dyn: dyn',

  '.getFullYear': PART_OF_DATE,
  '.getMonth': PART_OF_DATE,
  '.getDate': PART_OF_DATE,
  '.getDayOfMonth': PART_OF_DATE,
  '.getDayOfWeek': PART_OF_DATE,
  '.getDayOfYear': PART_OF_DATE,
  '.getHours': PART_OF_TIME,
  '.getMinutes': PART_OF_TIME,
  '.getSeconds': PART_OF_TIME,
  '.getMilliseconds': PART_OF_TIME,
};

export type FunctionName = keyof typeof SIGNATURES;

export const isFunction = (name: string): name is FunctionName => Object.hasOwn(SIGNATURES, name);

/** The functions whose second argument is a pattern. */
export const takesPattern = (name: string): boolean => /^\.?matches$|^regex\./.test(name);

const results = new Map<string, TypeName | undefined>();

/** The type of a call's result. There is none if no form of the function takes such arguments. */
export function resultOf(name: FunctionName, types: readonly TypeName[]): TypeName | undefined {
  const call = `${name} ${types.join()}`;
  if (!results.has(call)) {
    const forms = SIGNATURES[name].split(', ').map((form) => form.split(': ') as [string, TypeName]);
    const possible = new Set(forms.filter(([parameters]) => accepts(parameters, types)).map(([, result]) => result));
    results.set(call, possible.size > 1 ? 'dyn' : [...possible][0]);
  }
  return results.get(call);
}

function accepts(parameters: string, types: readonly TypeName[]): boolean {
  const wanted = parameters.split(' ').filter((one, index) => one && (index < types.length || !one.endsWith('?')));
  const fits = (type: TypeName, index: number): boolean =>
    type === 'dyn' || wanted[index] === 'dyn' || wanted[index]!.split(/[|?]/).includes(type);
  return wanted.length === types.length && types.every(fits);
}

/** The names that stand for types. */
export const TYPE_NAMES: Readonly<Record<string, TypeName>> = {
  int: 'int',
  uint: 'uint',
  double: 'double',
  string: 'string',
  bytes: 'bytes',
  bool: 'bool',
  null_type: 'null_type',
  list: 'list',
  map: 'map',
  type: 'type',
  optional_type: 'optional_type',
  'google.protobuf.Timestamp': 'timestamp',
  'google.protobuf.Duration': 'duration',
};
