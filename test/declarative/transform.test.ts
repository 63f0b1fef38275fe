import { expect, it } from 'vitest';
import { failure, toml, yaml } from './helpers.js';

const transform = (value, expr, path = 'a') =>
  toml(`a = ${value} # why\n`, `op = "transform", path = "${path}", expr = ${JSON.stringify(expr)}`);

it.each([
  ['10', 'value / 4', '2'],
  ['2.0', 'value * 1.5', '3.0'],
  ['2', 'double(value)', '2.0'],
  ['2.0', 'int(value)', '2'],
  ['0xFF', 'value + 1', '0x100'],
  ['9007199254740993', 'value + 2', '9007199254740995'],
  ['1', 'uint(value) + 1u', '2'],
  ['1', 'int(uint(value))', '1'],
  ['30', 'string(value) + "s"', '"30s"'],
  ['"30"', 'int(value)', '30'],
  ["'x'", 'value + "y"', "'xy'"],
  ['"a, b"', 'value.split(",").map(part, part.trim())', '["a", "b"]'],
  ['"a,b,c"', 'value.split(",", 2)', '["a", "b,c"]'],
  ['"😀b"', 'value.split("")', '["😀", "b"]'],
  ['["a", "b"]', 'value.join("-")', '"a-b"'],
  ['[1, 2, 3]', 'value.filter(n, n != 2)', '[1, 3]'],
  ['[1.0, 2]', 'value + ["x"]', '[1.0, 2, "x"]'],
  ['["A", "B"]', 'value.map(s, s.lowerAscii())', '["a", "b"]'],
  ['{ x = 1, y = 2.0 }', '{"x": value.x + 1, "y": value.y}', '{ x = 2, y = 2.0 }'],
  ['{ x = 1 }', 'has(value.y) ? value.y : value.map(key, key)', '["x"]'],
  ['{ constructor = 1, __proto__ = 2 }', 'value["constructor"] + value["__proto__"]', '3'],
  ['{ constructor = 1 }', '{"constructor": 1, "__proto__": .5}', '{ constructor = 1, __proto__ = 0.5 }'],
  ['[{ a-b = 1 }]', '[has(value[0].`a-b`), has(value[0].c), has(value[0]["a-b"].d)]', '[true, false, false]'],
  ['{ x = 1 }', 'value.?y.z.orValue(2)', '2'],
  ['"v1.22"', String.raw`regex.replace(value, r"v(\d+)\.(\d+)", r"\2 $1 \1\\")`, String.raw`"22 $1 1\\"`],
  ['"banana"', 'regex.replace(value, "a", "o", 2) + regex.replace("abc", "b*", "-")', '"bonona-a-c-"'],
  ['"😀é"', 'regex.replace(value, "", "-")', '"-😀-é-"'],
  [
    '"id:12 id:7"',
    '[regex.extract(value, "id:([0-9]+)").value(), regex.extract(value, "x").orValue("")]',
    '["12", ""]',
  ],
  ['"a=1 b= c=3"', 'regex.extractAll(value, "=([0-9]*)")', '["1", "3"]'],
  ['["a", "b"]', 'value.transformList(i, v, i > 0, v + string(i))', '["b1"]'],
  ['{ a = 1, b = 2 }', 'value.transformMap(k, v, v * 10)', '{ a = 10, b = 20 }'],
  ['{ a = "x" }', 'value.transformMapEntry(k, v, {v: k})', '{ x = "a" }'],
  ['"-1.5s"', 'string(duration(value)) + string(duration("0"))', '"-1.5s0s"'],
  ['"1m1.5s"', 'duration(value).getMilliseconds()', '61500'],
  [
    '2020-03-08T07:30:00Z',
    '[value.getHours("America/New_York"), value.getHours("-01:30"), value.getDayOfYear()]',
    '[3, 6, 67]',
  ],
  ['"foob"', 'bytes(value).base64() + bytes(value).hex() + b\'{"a": "!"}\'.json().a', '"Zm9vYg==666f6f62!"'],
  ['["a"]', 'value.map(regex, regex.replace("a", "b")).map(key, key + "!")', '["b!"]'],
  ['"a.a.a"', 'value.replace(".", "$&")', '"a$&a$&a"'],
  ['"aaa"', 'value.replace("a", "b", 2)', '"bba"'],
  ['"ab"', 'value.replace("", "-")', '"-a-b-"'],
  ['"😀ab"', 'value.charAt(1) + value.substring(2) + value.substring(0, 1)', '"ab😀"'],
  [
    '"😀abab"',
    '[value.indexOf("b"), value.indexOf("b", 3), value.lastIndexOf("a"), value.lastIndexOf("a", 2)]',
    '[2, 4, 3, 1]',
  ],
  ['"Éa😀"', 'value.reverse().lowerAscii() + "é".upperAscii()', '"😀aÉé"'],
  ['"a\\n"', 'strings.quote(value)', '"\\"a\\\\n\\""'],
  ['"ABC"', 'value.matches("(?i)^(?P<first>a)") && matches(value, "C")', 'true'],
  ['255', '"%d%% %x %X %o %b %s".format([value, value, value, 8, 5, [1, "a"]])', '"255% ff FF 10 101 [1, a]"'],
  ['2.5', '"%.0f %.2f %f %.1e".format([value, 0.375, value, value])', '"2 0.38 2.500000 2.5e+00"'],
  ['2024-01-01T00:00:00Z', 'value + duration("36h")', '2024-01-02T12:00:00Z'],
  ['2024-01-01T00:00:00+02:00', 'value', '2024-01-01T00:00:00+02:00'],
  ['2024-01-01T00:00:10+02:00', 'string(value)', '"2023-12-31T22:00:10Z"'],
  ['1970-01-01T00:01:00Z', 'int(value)', '60'],
  ['2024-03-01', 'value.substring(0, 4)', '"2024"'],
  ['[2024-03-01, 07:32:00]', 'value + [value[1] + "!"]', '[2024-03-01, 07:32:00, "07:32:00!"]'],
])('%s by %s', async (before, expr, after) => {
  expect(await transform(before, expr)).toBe(`a = ${after} # why\n`);
});

it('keeps the comments inside a list', async () => {
  const list = '[\n  "a", # first\n  "b", # second\n]';
  expect(await transform(list, 'value.map(s, s + "!")')).toBe('a = [\n  "a!", # first\n  "b!", # second\n] # why\n');
});

it('runs on each match of a wildcard', async () => {
  expect(await transform('[{ t = 1 }, {}, { t = 2 }]', 'value * 1000', 'a[*].t')).toBe(
    'a = [{ t = 1000 }, {}, { t = 2000 }] # why\n',
  );
});

it.each([
  [
    '2',
    'value * 1.5',
    '`value` is an integer and `1.5` is a float, which `*` does not take together; write `double(value)`',
  ],
  ['2.5', 'value * 1000', 'write `1000.0` for `1000`'],
  ['2', '(value + 1) * 2 * 1.5', 'write `double((value + 1) * 2)`'],
  ['2', 'value + "s"', 'write `string(value)` for `value`'],
  ['"2"', 'value * 60', 'write `int(value)` for `value`'],
  ['{ t = [1] }', 'value.t * 2', 'start "when" with `type(value.t) != list`'],
  ['"on"', 'value ? 1 : 0', '`value` is a string, and a condition must be true or false'],
  ['9223372036854775807', 'value + 1', 'overflow'],
  ['1', 'null', 'the result is null'],
  ['1', 'duration("1s")', 'cannot hold a duration'],
  ['""', 'int(value)', '"" is not an integer'],
  ['"a"', 'value.substring(2)', 'index out of range'],
  ['1', 'value.split(",")', '`value` is an integer, and there is no split() for that'],
  ['1', 'value +', '"expr" of transform is invalid'],
  ['1', 'process.exit()', 'Unknown variable: process'],
  ['1', '{"a": 1, "a": value}', 'the key "a" is given twice'],
  ['1', '{1: 1, "1": value}', 'the key "1" is given twice'],
  ['""', 'uint(value)', '"" is not an unsigned integer'],
  ['"0x10"', 'double(value)', '"0x10" is not a float'],
  ['"s"', 'duration(value)', '"s" is not a duration'],
  ['"2020-02-30T00:00:00Z"', 'timestamp(value)', 'is not a timestamp'],
  ['"2020-01-01T00:00:00.000"', 'timestamp(value)', 'is not a timestamp'],
  ['"2020-01-01T00:00:00.000001Z"', 'timestamp(value)', 'finer than a millisecond'],
  ['"b"', 'regex.extract(value, "a")', 'an optional has no value'],
  ['"b"', 'regex.extract(value, "b") + "c"', 'write `regex.extract(value, "b").orValue(…)`'],
  ['"("', 'regex.replace("a", value, "")', 'is not a regular expression'],
  ['["a", "a"]', 'value.transformMapEntry(i, v, {v: i})', 'the key "a" is given twice'],
  ['1', '"%d".format(["x"])', 'cannot write x as %d'],
])('%s by %s fails', async (value, expr, message) => {
  expect((await failure(transform(value, expr))).message).toContain(message);
});

it.each([
  ['a: !secret pw\n', '{"password": value}', 'a:\n  password: !secret pw\n'],
  ['a:\n  old: 0x10 # why\n', '{"new": double(value.old)}', 'a:\n  new: 16.0 # why\n'],
  ['a: 3.10\n', '[value]', 'a:\n  - 3.10\n'],
  [
    'a:\n  mode: 0x1F # why\n  v: 1.0\n',
    '{"w": value.v, "file": {"mode": value.mode}}',
    'a:\n  w: 1.0\n  file:\n    mode: 0x1F # why\n',
  ],
  ['a:\n  - n: !x 1 # one\n  - n: !y 1 # two\n', '[value[1], value[0]]', 'a:\n  - n: !y 1 # two\n  - n: !x 1 # one\n'],
  ['a:\n  p:\n    f: 1.0\n', '{"p": value.p, "q": value.p}', 'a:\n  p:\n    f: 1.0\n  q:\n    f: 1.0\n'],
])('keeps what %j says beyond its data under %s', async (before, expr, after) => {
  expect(await yaml(before, `op = "transform", path = "a", expr = '${expr}'`)).toBe(after);
});

const TEN = '[0,1,2,3,4,5,6,7,8,9]';
const nest = (times, wrap, core) => Array.from({ length: times }).reduce(wrap, core);
const doubling = (twice, core) => `cel.bind(x, value, ${nest(60, (inner) => `cel.bind(x, ${twice}, ${inner})`, core)})`;

it.each([
  ['loops in loops', nest(12, (inner) => `${TEN}.map(i, ${inner})`, '1')],
  ['loops whose errors are swallowed', `${nest(12, (inner) => `${TEN}.exists(i, ${inner})`, 'false')} || true`],
  ['a string that doubles', doubling('x + x', 'x.split("")')],
  ['a list that doubles', doubling('[x, x]', 'x')],
  ['comparing such a list', doubling('[x, x]', 'x == x')],
  ['a replacement that squares', doubling('x.replace("", x)', 'x')],
  ['a pattern that squares', doubling('regex.replace(x, "", x)', 'x')],
  ['loops over keys and values', nest(12, (inner) => `${TEN}.transformMap(k, v, ${inner})`, '1')],
  ['a join that squares', doubling('x.split("").join(x)', 'x')],
])('refuses %s', async (_, expr) => {
  const error = await failure(transform('"abc"', expr));
  expect([error.code, error.cause.code]).toEqual(['MIGRATION_FAILED', 'LIMIT_EXCEEDED']);
});

it('has room for plain work on a long list', async () => {
  const list = JSON.stringify(Array.from({ length: 2000 }, (_, index) => `item-${index}`));
  const expr = 'size(value.filter(one, one in value && size(value) > 0 && one.matches("^item")))';
  expect(await transform(list, expr)).toBe('a = 2000 # why\n');
});
