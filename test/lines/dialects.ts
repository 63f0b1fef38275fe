/** Each dialect, with the pieces that files of it are made from. */
import * as env from '../../src/formats/env/index.js';
import * as ini from '../../src/formats/ini/index.js';
import * as properties from '../../src/formats/properties/index.js';

const iniOf = (dialect) => ({
  parse: (text) => ini.parse(text, { dialect }),
  stringify: (data) => ini.stringify(data, { dialect }),
});

/** What could end a value early, or start syntax. */
// prettier-ignore
export const AWKWARD = ['a', 'b c', 'n', 'é', '😀', ' ', '\t', '#', ' #', ';', ' ;', '=', ':', '"', "'", '`', '\\', '\n', '\r', '$', '$x', '!', '[', ']', '~', '*', '%', '&', '(', '\u00a0'];

// prettier-ignore
export const DIALECTS = {
  env: {
    ...env,
    marks: ['#'],
    keys: ['a', 'b', 'c', 'd', 'export a', 'export e', '  c'],
    separators: ['=', '=', ' = ', ': '],
    values: ['', '1', 'x y', '"q"', "'s # t'", '`b`', '"l\\nm"', '"one\n# two\nb=3"', 'v # remark', '"q" # remark', 'v#w', '"a" "b"', '"e\\"f"', 'it\'s'],
    others: ['set -a', 'export b'],
  },
  properties: {
    ...properties,
    marks: ['#', '!'],
    keys: ['a', 'b', 'a.b', 'a.c', 'a.b.c', 'b.d', 'c.d.e', '  d', 'k\\ l', '\\u0061.d', 'a..b', 'c.\\\n  a'],
    separators: ['=', ' = ', ':', ' ', '\t: '],
    values: ['', '1', 'x y ', '#fff', 'caf\\u00e9', 'p, \\\n   q', 'p\\\n# q', 'b\\\\', '\\ s', 'r\\\n', '= e'],
    others: ['c'],
  },
  ini: {
    ...iniOf(undefined),
    marks: [';', '#'],
    headers: ['[a]', '[b]', '[ c ]', '[d.e] ; remark', '  [a]'],
    keys: ['a', 'b', 'c', '  d', 'k l'],
    separators: ['=', ' = '],
    values: ['', '1', 'x y', '#fff', 'v ; remark', 'a;b', '"q ; r"', "'s'", 'c:\\', '\n    p = 1\n    q', 'p ; remark\n      q'],
    others: ['e', 'e # remark', '!include x'],
  },
  pylint: {
    ...iniOf('pylint'),
    marks: ['#', ';'],
    headers: ['[a]', '[b]', '[c] # remark'],
    keys: ['a', 'b', 'c', 'd', 'e', 'f', '  h'],
    separators: ['=', ' = ', ': '],
    values: ['', '1', 'x # remark', 'a#b', 'p, # remark\n    q # remark', ' # remark\n    p\n# remark\n    q'],
    others: [],
  },
  ...Object.fromEntries(['php', 'mysql', 'npm', 'samba'].map((name) => [name, {
    ...iniOf(name),
    marks: [';', '#'],
    headers: ['[a]', '[b]', '[d.e] ; remark'],
    keys: ['a', 'b', 'c', '  d', 'k l'],
    separators: ['=', ' = '],
    values: ['', '1', 'x y', 'v ; remark', 'v#w', '"q ; r"', "'s'", '"a\\"b"', 'a\\;b', 'p\\\n  q'],
    others: ['e', '!includedir x'],
  }])),
  postgresql: {
    ...iniOf('postgresql'),
    marks: ['#'],
    keys: ['a', 'b', 'a.b', 'c.d', '  d'],
    separators: ['=', ' = ', ' '],
    values: ['1', "'x y' # remark", "'it''s'", '8MB\t# remark', "''"],
    others: [],
  },
  python: {
    ...iniOf('python'),
    marks: ['#', ';'],
    headers: ['[a]', '[b]', '[c] # remark', '[d.e]', ' [e]', '[DEFAULT]'],
    keys: ['a', 'b', 'c', 'd', 'e', 'f', 'G', 'k l', '  h', '  i'],
    separators: ['=', ' = ', ': '],
    values: ['', '1', 'x # y', '"q"', '\n    p\n    q', 'p\n\n    q', '\n\t\t\tp\n# remark\n\t\t\tq', 'c:\\'],
    others: [],
  },
  git: {
    ...iniOf('git'),
    marks: ['#', ';'],
    headers: ['[a]', '[B]', '[a "b"]', '[a "C"]', '[b "x.\\"y"]', '[c.D]', '[d] # remark', '[d] e = 1'],
    keys: ['\ta', '\tb', '\tC', 'd', '\tk-l'],
    separators: ['=', ' = '],
    values: ['', '1', 'x  y', 'v ; remark', 'v#w', '"q # r "', 'a" b "c', 'l\\nm\\\\', 'p \\\n  q', '"p\\\n#q"', '""'],
    others: ['\te'],
  },
  systemd: {
    ...iniOf('systemd'),
    marks: ['#', ';'],
    headers: ['[a]', '[b]', '[c]', '[X-d]'],
    keys: ['a', 'b', 'c', '  d'],
    separators: ['=', ' = '],
    values: ['', '1', 'x # y', '"A=1" B=2', 'p \\\n  q', 'p\\\n# remark\n  q', 'b\\\\', 'r\\\n'],
    others: ['.include /x'],
  },
};

/** A file of the dialect, as people write them. A few are invalid. */
export function fileOf({ marks, headers, keys, separators, values, others }, { below, pick, some }) {
  const pair = () => pick(keys) + pick(separators) + pick(values);
  const line = () =>
    pick([
      pair,
      pair,
      pair,
      pair,
      pair,
      () => '',
      () => `${pick(marks)} remark`,
      () => `${pick(marks)} a=0`,
      () => pick(others) ?? '',
    ])();
  const lines = headers ? some(3, () => [pick(headers), ...some(4, line)]).flat() : some(8, line);
  let count = 0;
  const text = lines.map((one) => `${one}\n`.replace(/remark/g, () => `remark_${++count}_`)).join('');
  return [text, text, text.replaceAll('\n', '\r\n'), text.replace(/\n$/, '')][below(4)];
}

/** Nothing if the dialect refuses the text. */
export function tryParse({ parse }, text) {
  try {
    return parse(text);
  } catch (error) {
    if (error.code === 'PARSE_ERROR') return undefined;
    throw error;
  }
}
