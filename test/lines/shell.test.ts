/** What a shell and Docker Compose make of an edited .env file. */
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import * as env from '../../src/formats/env/index.js';
import * as yaml from '../../src/formats/yaml/index.js';
import { sandbox } from '../cli/sandbox.js';
import { AWKWARD } from './dialects.js';
import { randomOf, rounds } from './random.js';
import { READERS, eachFile, has, hasBash, readWithBash } from './readers.js';

const PIECES = [...AWKWARD, '"', "'", '$(', ')', '${', '}', '$[', '|', '<', '\\t', '$$', 'ran', ' ran'];
const OLD = ['', 'a=x\n', 'a="x"\n', "export a='x' # c\n", 'a=`x`\n', 'a="$b\\"\\n"\n', 'a=~/$b\n'];

/** The text after an edit and whether that warned; nothing if it was refused. */
function outcomeOf(edit) {
  try {
    const doc = edit();
    return [{ text: doc.toString(), warns: doc.changes.some(({ warnings }) => warnings.length) }];
  } catch (error) {
    if (error.code === 'UNSUPPORTED_VALUE') return [];
    throw error;
  }
}

function edited(text, edit) {
  const doc = env.parse(text);
  edit(doc);
  return doc;
}

const valuesOf = (count) => Array.from({ length: rounds(count) }, (_, seed) => randomOf(seed).text(5, PIECES));
const newValues = (count) =>
  valuesOf(count).flatMap((value) =>
    outcomeOf(() => edited('', (doc) => doc.set('a', value))).map((outcome) => ({ ...outcome, value })),
  );

describe.skipIf(!hasBash)('a shell', () => {
  test('runs nothing, however a value was written', () => {
    const texts = valuesOf(250).flatMap((value, seed) => {
      const old = OLD[seed % OLD.length].replace('`x`', '`:`');
      return [
        () => edited(old, (doc) => doc.set('a', value)),
        () => edited(old || 'a=1\n', (doc) => doc.update('a', (text) => text + value)),
        () => edited(old, (doc) => doc.set('a', env.raw(value))),
        () => edited('', (doc) => yaml.parse(yaml.stringify({ a: value })).copy('a', 'a', { into: doc })),
        () => env.convert(yaml.parse(yaml.stringify({ a: value }))),
      ].flatMap((edit) => outcomeOf(edit).map(({ text }) => `${text}z=end\n`));
    });
    expect(texts.length).toBeGreaterThan(500);
    // With no PATH, any command is an error message.
    const outputs = eachFile(texts, '{ unset z; PATH=/nowhere . ./$f 2>&1; printf %s "$z"; }');
    expect(texts.filter((_, at) => outputs[at] !== 'end')).toEqual([]);
  });

  test('reads a new value as dotenv does, unless the edit warns', () => {
    const all = newValues(600);
    expect(READERS.env.read(all.map(({ text }) => text)).map(({ a }) => a)).toEqual(all.map(({ value }) => value));
    const quiet = all.filter(({ warns }) => !warns);
    expect(quiet.length).toBeGreaterThan(300);
    expect(readWithBash(quiet.map(({ text }) => text))).toEqual(quiet.map(({ value }) => value));
  });

  test('reads the rest of a changed value as before', () => {
    // prettier-ignore
    const old = ['"{\\"k\\":1}"', '"pa\\$s 1"', '~/data1', '"$(echo "x")/1"', '$(echo x)1', "'it'\\''s 1'", 'x\\ y1', '{"k":1}', '"${b:-x} 1"', '"`echo x`1"'].map((text) => `a=${text}\n`);
    const changed = old.flatMap((text) =>
      outcomeOf(() => edited(text, (doc) => doc.update('a', (value) => value.replace('1', '2')))),
    );
    expect(changed.filter(({ warns }) => warns)).toEqual([]);
    expect(readWithBash(changed.map(({ text }) => text))).toEqual(
      readWithBash(old).map((one) => one.replace('1', '2')),
    );
  });
});

test.skipIf(!has('docker-compose'))('Compose reads a new value as dotenv does, unless the edit warns', () => {
  const quiet = newValues(600).filter(({ warns }) => !warns);
  const { path } = sandbox({
    'a.env': quiet.map(({ text }, at) => `k${at}${text.slice(1)}`).join(''),
    'compose.yaml': 'name: a\nservices:\n  a:\n    image: a\n    env_file: a.env\n',
  });
  const output = execFileSync('docker-compose', ['-f', path('compose.yaml'), 'config', '--format', 'json'], {
    encoding: 'utf8',
  });
  const { environment } = JSON.parse(output).services.a;
  // It prints a dollar sign as a Compose file would have it.
  expect(quiet.map((_, at) => environment[`k${at}`].replaceAll('$$', '$'))).toEqual(quiet.map(({ value }) => value));
});
