/** The programs that really read these files. Each takes all texts at once, and gives their data, or null for a refusal. */
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import dotenv from 'dotenv';

export const has = (program, args = ['--version']) => spawnSync(program, args).status === 0;
const run = (program, args, input, cwd?) =>
  execFileSync(program, args, { input, cwd, encoding: 'utf8', stdio: 'pipe' });

const PYTHON = `import configparser, json, sys
def read(text):
    parser = configparser.RawConfigParser(default_section='\\0' if text.count('[DEFAULT]') < 2 else 'DEFAULT')
    parser.optionxform = str
    try: parser.read_string(text)
    except (configparser.Error, AttributeError): return None
    return {name: dict(parser.items(name)) for name in parser.sections()}
print(json.dumps([read(text) for text in json.loads(sys.stdin.buffer.read())]))`;

/** What `command` prints for each text, which it finds in the file `$f`. */
export function eachFile(texts, command) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'emend-lines-'));
  try {
    texts.forEach((text, index) => fs.writeFileSync(join(folder, String(index)), text));
    const script = `for ((f = 0; f < ${texts.length}; f++)); do ${command} || printf '\\2'; printf '\\1'; done`;
    const outputs = run('bash', ['-c', script], '', folder).split('\u0001').slice(0, -1);
    return outputs.map((output) => (output.endsWith('\u0002') ? null : output));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function gitPairs(output) {
  const pairs = {};
  for (const record of output.split('\0').slice(0, -1)) {
    const [, key, value = 'true'] = /^([^\n]*)(?:\n([^]*))?$/.exec(record);
    pairs[key] = key in pairs ? [pairs[key], value].flat() : value;
  }
  return pairs;
}

/** The values by their whole keys. */
export const flat = (value, path = []) =>
  typeof value === 'object' && !Array.isArray(value)
    ? Object.assign({}, ...Object.entries(value).map(([key, child]) => flat(child, [...path, key])))
    : { [path.filter((key, at) => key || !at).join('.')]: value };

/** `view` makes of Emend's data what the reader gives. */
export const READERS = {
  env: { isThere: true, view: (data) => data, read: (texts) => texts.map((text) => dotenv.parse(text)) },
  properties: {
    isThere: has('javac'),
    view: flat,
    read(texts) {
      const input = texts.map((text) => `${Buffer.from(text).toString('base64')}\n`).join('');
      const output = run('java', [fileURLToPath(new URL('Read.java', import.meta.url))], input);
      return JSON.parse(`[${output.trim().split(/\r?\n/).join()}]`);
    },
  },
  python: {
    isThere: has('python3'),
    view: (data) => data,
    read: (texts) => JSON.parse(run('python3', ['-c', PYTHON], JSON.stringify(texts))),
  },
  git: {
    isThere: has('git') && has('bash'),
    view: flat,
    read: (texts) =>
      eachFile(texts, 'git config --file $f --list -z').map((one) => (one === null ? null : gitPairs(one))),
  },
};

export const hasBash = has('bash');

/** The value of `a` once a shell has run each text. */
export const readWithBash = (texts) => eachFile(texts, '{ unset a; . ./$f; printf %s "$a"; }');
