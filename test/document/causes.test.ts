import { describe, expect, test } from 'vitest';
import { formatOf, loadFormat, readData } from '../../src/formats/index.js';

const HELM = 'spec:\n  {{- if .Values.tls }}\n  tls: true\n  {{- end }}\n  port: 80\n';
const conflict = (line) => `<<<<<<< HEAD\n${line}\n=======\n${line}\n>>>>>>> main\n`;
const PAGE = '\n<!DOCTYPE html>\n<html lang="en">\n<head>\n<style>\nbody { a: b: c }\n</style>\n</head>\n</html>\n';

const CASES = [
  ['toml', '# one\u00a0here\nport\u00a0= 80\n', 2, 5, /no-break space \(U\+00A0\)/],
  ['yaml', 'name: "a\u00a0b"\nport:\u00a080\nhost: a\n', 2, 6, /no-break space/],
  ['yaml', 'a:\n  b: 1\n\u00a0\u00a0c: 2\n  d: 3\n', 3, 1, /no-break space/],
  ['toml', 'a = 1\nb =\u20092\n', 2, 4, /unusual space \(U\+2009\)/],
  ['toml', 'po\u200brt = 80\n', 1, 3, /invisible character here \(U\+200B\)/],
  ['json', '{\n  "a": 1,\u200b\n  "b": 2\n}\n', 2, 10, /invisible character/],
  ['toml', 'a = 1\n\uFEFFb = 2\n', 2, 1, /byte order mark/],
  ['toml', '```toml\na = 1\n```\n', 1, 1, /Markdown code fence/],
  ['yaml', '```yaml\na: 1\n```\n', 1, 1, /Markdown code fence/],
  ['json', '\uFEFF```json\r\n{}\r\n```\r\n', 1, 1, /Markdown code fence/],
  ['json', 'Here is the file:\n\n```json\n{}\n```\n', 3, 1, /Markdown code fence/],
  ['hocon', '```\na = 1\n```\n', 1, 1, /Markdown code fence/],
  ['toml', 'a = """\n```\n"""\n```\n', 4, 1, /Markdown code fence/],
  ['yaml', HELM, 2, 3, /Helm or Go template/],
  ['yaml', 'a: 1\n{% if b %}\nb: 2\n{% endif %}\n', 2, 1, /Jinja template/],
  ['toml', 'a = "{{ fine }}"\nb = {{ port }}\n', 2, 5, /template/],
  ['json', '{\n  "a": <%= port %>\n}\n', 2, 8, /ERB or EJS/],
  ['hocon', '{% for a in b %}\na = 1\n{% endfor %}\n', 1, 1, /Jinja template/],
  ['toml', '# “fine”\nname = “app”\n', 2, 8, /typographic quote; write "/],
  ['json', '{ “name”: 1 }', 1, 3, /typographic quote/],
  ['json', '{ "name": "app” }', 1, 15, /typographic quote/],
  ['json', '{ "a": 1，"b": 2 }', 1, 9, /full-width.*write ,/],
  ['toml', `a = 1\n${conflict('b = 2')}`, 2, 1, /merge conflict/],
  ['yaml', `a: 1\n${conflict('b: 2')}`, 2, 1, /merge conflict/],
  ['json', `{\n${conflict('"b": 2')}}\n`, 2, 1, /merge conflict/],
  ['hocon', conflict('b = 2').replaceAll('\n', '\r\n'), 1, 1, /merge conflict/],
  ['yaml', 'a: 1\nname: "app\nport: 80\nhost: "b"\n', 2, 7, /quote is never closed; a " is missing/],
  ['yaml', "a: it's\nb:\n  c: 'x\n  d: 1\n", 3, 6, /quote is never closed/],
  ['yaml', 'a: "one\n  two"\nb: [1, 2\nc: 3\n', 3, 4, /bracket is never closed; a \] is missing/],
  ['yaml', 'a:\r\n  - { b: 1 # note\r\n  - { b: 2 }\r\n', 2, 5, /bracket is never closed/],
  ['toml', 'a = "x\nb = "y"\n', 1, 5, /quote is never closed/],
  ['toml', 'a = ["x", "y]\nb = 1\n', 1, 11, /quote is never closed/],
  ['toml', 'a = """\nx\nb = 1\n', 1, 5, /a """ is missing/],
  ['toml', 'a = [\n  1,\n  2,\n\n[b]\nc = [3]\n', 1, 5, /bracket is never closed/],
  ['toml', 'a = 1\n[b\nc = 1\n', 2, 1, /bracket is never closed/],
  ['json', '{\n  "a": "x,\n  "b": 1\n}\n', 2, 8, /no closing quote/],
  ['json', '{\n  "a": {\n    "x": 1,\n  "b": {\n    "y": 2\n  }\n}\n', 2, 8, /bracket is never closed/],
  ['json', '{ "a": [1, 2 }', 1, 8, /bracket is never closed/],
  ['json', '{\n  "a": [1]\n', 1, 1, /bracket is never closed/],
  ['hocon', 'a {\n  b {\n    c = 1\n}\nd = 2\n', 2, 5, /bracket is never closed/],
  ['hocon', 'a = "x\nb = 1\n', 1, 5, /no closing quote/],
  ['yaml', 'a:\n\tb: 1\n', 2, 1, /indented with a tab/],
  ...['toml', 'yaml', 'json', 'hocon'].map((format) => [format, PAGE, 2, 1, /HTML page/]),
  ['toml', 'a\0 \0=\0 \x001\0', 1, 2, /UTF-16/],
];

async function failures(name, text) {
  const format = formatOf(undefined, { format: name });
  const reads = [async () => (await loadFormat(format)).parse(text), () => readData(format, text)];
  return Promise.all(reads.map((read) => read().catch((error) => error)));
}

describe('a parse error names its cause, for the editor and the quick reader alike', () => {
  test.each(CASES)('%s: %j', async (format, text, line, column, reason) => {
    for (const error of await failures(format, text))
      expect(error).toMatchObject({ code: 'PARSE_ERROR', line, column, reason: expect.stringMatching(reason) });
  });

  test.each([
    ['toml', '# “a”\u00a0{{ b }}\n\tc = "\u200b，"\nd = = 1\n', 3],
    ['toml', 'a = """\n```\n=======\n"""\nb\n', 5],
    ['yaml', 'a: “b”\u00a0c\nt: {{ x }}\nd: e: f\n', 3],
    ['json', '{\n\t"a": "{% b %}"\n\t"c": 1\n}', 3],
    ['toml', 'a = [\n1\n2\n]\n', 3],
    ['yaml', 'a: "one\n  two"\nb: x [y\nc: d: e\n', 4],
    ['toml', 'a = = 1\nb\u00a0= 2\n', 1],
  ])('but blames nothing that is harmless, or that comes later (%s: %j)', async (format, text, line) => {
    for (const error of await failures(format, text)) {
      expect(error).toMatchObject({ code: 'PARSE_ERROR', line });
      expect(error.reason).not.toMatch(/U\+|template|fence|conflict|typographic|tab|closed/);
    }
  });
});
