import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createMigrator, loadMigrations } from '../../dist/index.js';
import { runGolden } from '../../dist/testing/index.js';
import { external, externalData } from '../external.js';
import { folderWith } from '../testing/helpers.js';
import { example } from './helpers.js';

/** Each comment with the code that it is beside or above. It reads lines, and knows nothing of Emend's rules. */
function commentsWithCode(text) {
  const rows = text.split('\n').map((line) => /^((?:"[^"]*"|'[^']*'|[^#])*)(#.*)?/.exec(line));
  return rows.flatMap(([, , comment], index) => {
    const code = rows.slice(index).find((row) => row[1].trim())?.[1];
    return comment ? [{ comment: comment.trim(), code: code?.trim() ?? '' }] : [];
  });
}

/** What a commented line of the old file becomes; `null` where the setting is dropped. */
const GOLANGCI_LINES = [
  [/^(?:exclude-use-default: false|sort-results: true|- tenv)$/, null],
  [/^exclude-rules:/, 'rules:'],
  [/^exclude-dirs:/, 'paths:'],
  [/^exclude-files:/, '- plugins/parsers/influx/machine.go*'],
  [/^exclude:/, "- text: don't use an underscore in package name"],
  [/^- (?=don't use|Error return|package comment|should have|'SA1019)/, '- text: '],
  [/^- stylecheck/, '- -ST*'],
];

const RUFF = { folder: 'ruff-0.2-lint-section', name: 'ruff', versionKey: null, lines: [] };
const GOLANGCI = { folder: 'golangci-lint-v1-to-v2', name: 'golangci-lint', lines: GOLANGCI_LINES };

describe.skipIf(!externalData).each([
  ['pypa--hatch--ruff.toml', RUFF],
  ['pytest-dev--pytest--pyproject.toml', RUFF],
  ['python--typeshed--pyproject.toml', RUFF],
  ['influxdata--telegraf--golangci.yml', GOLANGCI],
  ['prometheus--alertmanager--golangci.yml', GOLANGCI],
  ['traefik--traefik--golangci.yml', GOLANGCI],
])('%s', (file, { folder, name, versionKey, lines }) => {
  async function upgraded() {
    const old = readFileSync(external('upgrades', folder, 'old', file), 'utf8');
    const options = { migrations: await loadMigrations(example(`${name}/migrations`)), versionKey };
    return { old, options, ...(await createMigrator(options).migrateText(old, { file })) };
  }

  test('keeps every comment of a surviving setting beside it, and reports the others', async () => {
    const { old, text, changed, droppedComments } = await upgraded();
    const surviving = [];
    for (const { comment, code } of commentsWithCode(old)) {
      const [pattern = '', replacement = ''] = lines.find(([one]) => one.test(code)) ?? [];
      if (replacement === null) expect(droppedComments).toContain(comment);
      else surviving.push({ comment, code: code.replace(pattern, replacement) });
    }
    const sorted = (pairs) => pairs.map(({ comment, code }) => `${code}  ${comment}`).sort();
    expect(changed).toBe(true);
    expect(surviving).not.toEqual([]);
    expect(sorted(commentsWithCode(text))).toEqual(sorted(surviving));
  });

  test('passes a second run, rollback and every respelling', async () => {
    const { old, text, options } = await upgraded();
    const dir = folderWith({ [`a/input${extname(file)}`]: old, [`a/expected${extname(file)}`]: text });
    const [{ failures, respellings }] = (await runGolden({ dir, ...options })).cases;
    expect(failures.map(({ message }) => message)).toEqual([]);
    expect(respellings).toHaveLength(name === 'ruff' ? 5 : 4);
  });
});
