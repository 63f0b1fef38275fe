import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { writeFileAtomic, writeFileAtomicSync } from '../../src/storage/index.js';
import { readSnapshot, readSnapshotOrMissing } from '../../src/storage/snapshot.js';
import { readSnapshotSync } from '../../src/storage/sync.js';
import { attempt, contents, failure, modeOf, sandbox, start, visible } from './helpers.js';

const OLD = { 'a.toml': 'old a', 'sub/b.toml': 'old b' };
const NEW = {
  one: { ...OLD, 'a.toml': 'new a' },
  sync: { ...OLD, 'a.toml': 'new a' },
  two: { 'a.toml': 'new a', 'sub/b.toml': 'new b' },
  mixed: { 'a.toml': 'new a', 'a.toml.v1.bak': 'old a', 'a.undo': 'undo' },
};
const RECORD = '.a.toml.emend-transaction';

/** One read must make the files agree, and a read of each must leave nothing else behind. */
async function recovered(folder, first = 0) {
  const files = Object.keys(OLD).map((name) => join(folder, name));
  await readSnapshotOrMissing(files[first]);
  const state = visible(folder);
  await readSnapshotOrMissing(files[1 - first]);
  expect(contents(folder), folder).toEqual(state);
  return state;
}

/** Runs `round` for steps 1, 2, 3 and so on, two at a time, until one says that the work ended before its step. */
async function atEachStep(round) {
  let step = 1;
  while (!(await Promise.all([round(step), round(step + 1)])).includes(true)) step += 2;
  expect(step).toBeGreaterThan(5);
}

describe.each(Object.keys(NEW))('the write "%s"', (scenario) => {
  test.each(['once', 'lasting'])('leaves all old or all new when each call in turn fails (%s)', async (kind) => {
    const at = sandbox({ 'start/a.toml': 'old a', 'start/sub/b.toml': 'old b' });
    const child = start('faults', kind, scenario, at());
    const outcomes = JSON.parse(await child.line());
    expect(await child.ended).toBe(0);
    expect(outcomes.filter(({ error }) => error).length).toBeGreaterThan(15);
    expect(outcomes.at(-1).error).toBeUndefined();

    for (const [index, { folder, error }] of outcomes.entries()) {
      if (error) expect(error.name, folder).toBe('EmendError');
      if (error && kind === 'once') expect(contents(folder), folder).toEqual(OLD);
      const promised = !error ? [NEW[scenario]] : error.code === 'RECOVERY_FAILED' ? [OLD, NEW[scenario]] : [OLD];
      expect(promised, folder).toContainEqual(await recovered(folder, index % 2));
    }
  });

  test('leaves all old or all new, and no secret in the open, after SIGKILL at each step', async () => {
    const seen = new Set();
    await atEachStep(async (step) => {
      const at = sandbox(OLD);
      for (const name of Object.keys(OLD)) fs.chmodSync(at(name), 0o600);
      const ending = await start('faults', 'kill', scenario, at(), step).ended;
      expect(['SIGKILL', 0]).toContain(ending);
      const holdsData = ([, text]) => /^(old|new|undo)|"steps"/.test(text);
      for (const [name] of Object.entries(contents(at())).filter(holdsData)) expect(modeOf(at(name))).toBe(0o600);
      const state = await recovered(at(), step % 2);
      expect([OLD, NEW[scenario]], `step ${step}`).toContainEqual(state);
      if (ending) seen.add(state['a.toml']);
      return ending === 0;
    });
    expect(seen).toEqual(new Set(['old a', 'new a']));
  });
});

test('a reader that loops through 500 saves sees only whole files', async () => {
  const at = sandbox({ file: '0 '.repeat(5000) });
  let saving = true;
  const ended = start('save', at('file'), 500).ended.finally(() => (saving = false));
  const versions = new Set();
  while (saving) {
    const text = versions.size % 2 ? await fs.promises.readFile(at('file'), 'utf8') : readSnapshotSync(at('file')).text;
    const version = parseInt(text);
    if (text !== `${version} `.repeat(5000 + version)) expect.fail(`Read a torn version ${version}`);
    versions.add(version);
    await new Promise(setImmediate);
  }
  expect(await ended).toBe(0);
  expect(versions.size).toBeGreaterThan(20);
  expect(fs.readdirSync(at())).toEqual(['file']);
});

test.each([writeFileAtomic, writeFileAtomicSync])('%o clears the temp file of a crash', async (write) => {
  const at = sandbox({ ...OLD, '.a.toml.tmp': 'not ours' });
  await start('faults', 'kill', 'one', at(), 'before a.toml').ended;
  expect(Object.values(contents(at()))).toContain('new a');
  await write(at('a.toml'), 'later');
  expect(contents(at())).toEqual({ ...OLD, 'a.toml': 'later', '.a.toml.tmp': 'not ours' });
});

describe('a transaction killed between its two renames', () => {
  async function interrupted() {
    const at = sandbox(OLD);
    await start('faults', 'kill', 'two', at(), 'before b.toml').ended;
    expect(visible(at())).toEqual({ 'a.toml': 'new a', 'sub/b.toml': 'old b' });
    return at;
  }
  const editRecord = (at, edit) => {
    const record = JSON.parse(fs.readFileSync(at(RECORD), 'utf8'));
    edit(record);
    fs.writeFileSync(at(RECORD), JSON.stringify(record));
  };
  const tempIn = (folder, kind) =>
    join(
      folder,
      fs.readdirSync(folder).find((name) => name.endsWith(`-${kind}.tmp`)),
    );

  test.each([
    ['a read', (file) => readSnapshot(file), 'new b'],
    ['a synchronous read', (file) => readSnapshotSync(file), 'new b'],
    ['eight reads at once', (file) => Promise.all(Array.from({ length: 8 }, () => readSnapshot(file))), 'new b'],
    ['a write', (file) => writeFileAtomic(file, 'mine'), 'mine'],
    ['a synchronous write', (file) => writeFileAtomicSync(file, 'mine'), 'mine'],
  ])('is finished by %s', async (_, access, text) => {
    const at = await interrupted();
    await access(at('sub/b.toml'));
    expect(contents(at())).toEqual({ 'a.toml': 'new a', 'sub/b.toml': text });
  });

  test('is undone when the owner has edited a file that was still old', async () => {
    const at = await interrupted();
    fs.writeFileSync(at('sub/b.toml'), 'old b, edited');
    expect(await recovered(at())).toEqual({ 'a.toml': 'old a', 'sub/b.toml': 'old b, edited' });
  });

  test('is finished when the owner has edited a file that was new already', async () => {
    const at = await interrupted();
    fs.writeFileSync(at('a.toml'), 'new a, edited');
    expect(await recovered(at())).toEqual({ 'a.toml': 'new a, edited', 'sub/b.toml': 'new b' });
  });

  test('keeps both edits, and the former text, when the owner has edited both', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const at = await interrupted();
    for (const name of Object.keys(OLD)) fs.writeFileSync(at(name), 'mine');
    expect(await recovered(at())).toEqual({
      'a.toml': 'mine',
      'sub/b.toml': 'mine',
      'a.toml.interrupted.bak': 'old a',
    });
    expect(warn.mock.calls[0][0]).toContain('a.toml.interrupted.bak');
  });

  test.each([
    ['cut short', (temp) => fs.truncateSync(temp, 2)],
    ['deleted', (temp) => fs.rmSync(temp)],
  ])('is undone when a temp file was %s', async (_, damage) => {
    const at = await interrupted();
    damage(tempIn(at('sub'), 'new'));
    expect(await recovered(at())).toEqual(OLD);
  });

  test.each([
    ['finishing', 'old b', NEW.two],
    ['undoing', 'edited', { 'a.toml': 'old a', 'sub/b.toml': 'edited' }],
  ])('survives SIGKILL at each step of %s it', async (_, text, expected) => {
    const origin = await interrupted();
    fs.writeFileSync(origin('sub/b.toml'), text);
    await atEachStep(async (step) => {
      const at = sandbox();
      fs.cpSync(origin(), at(), { recursive: true });
      const ending = await start('faults', 'kill', 'read', at(), step).ended;
      expect(['SIGKILL', 0]).toContain(ending);
      expect(await recovered(at(), step % 2), `step ${step}`).toEqual(expected);
      return ending === 0;
    });
  });

  test.each(['readSnapshot', 'readSnapshotSync'])('is reported by %s to a user who may not write', async (read) => {
    const at = await interrupted();
    const before = contents(at());
    const folders = [at('.a.toml.emend-lock'), at('sub/.b.toml.emend-lock')];
    for (const folder of folders) fs.chmodSync(folder, 0o555);
    const outcome = attempt(at(), `await dropRoot(); return ${read}('a.toml')`);
    expect(outcome).toMatchObject({ code: 'RECOVERY_FAILED', message: expect.stringContaining('who may write') });
    expect(contents(at())).toEqual(before);
    for (const folder of folders) fs.chmodSync(folder, 0o755);
  });

  test('touches no file that only the record names', async () => {
    const at = await interrupted();
    fs.writeFileSync(at('bystander'), 'new a');
    editRecord(at, ({ steps }) => steps.push({ path: 'bystander', old: steps[0].new, new: null }));
    expect(await recovered(at())).toEqual({ ...OLD, bystander: 'new a' });
  });

  test.each([
    ['is from a later version', (at) => editRecord(at, (record) => (record.version = 2)), /newer version/],
    ['is cut short', (at) => fs.truncateSync(at(RECORD), 30), /damaged/],
    ['has steps of another shape', (at) => editRecord(at, (record) => (record.steps = [{}])), /damaged/],
    [
      'has lost its temp files',
      (at) => [tempIn(at(), 'old'), tempIn(at('sub'), 'new')].map((f) => fs.rmSync(f)),
      /gone/,
    ],
  ])('changes nothing, and says what to do, when its record %s', async (_, damage, message) => {
    const at = await interrupted();
    damage(at);
    const error = await failure(readSnapshot(at('a.toml')));
    expect(error).toMatchObject({ code: 'RECOVERY_FAILED', message: expect.stringMatching(message) });
    expect(error.message).toContain(`delete ${at(RECORD)}`);
    expect(visible(at())).toEqual({ 'a.toml': 'new a', 'sub/b.toml': 'old b' });
    fs.rmSync(at(RECORD));
    expect(await recovered(at())).toEqual({ 'a.toml': 'new a', 'sub/b.toml': 'old b' });
  });
});

describe('a transaction killed after its last rename', () => {
  test.each([
    ['put a file back', 'two', (at) => fs.writeFileSync(at('a.toml'), 'old a'), { ...NEW.two, 'a.toml': 'old a' }],
    ['deleted the backup', 'mixed', (at) => fs.rmSync(at('a.toml.v1.bak')), { 'a.toml': 'new a', 'a.undo': 'undo' }],
  ])('is over, even if the owner has since %s', async (_, scenario, act, expected) => {
    const at = sandbox(OLD);
    expect(await start('faults', 'kill', scenario, at(), 'at the end').ended).toBe('SIGKILL');
    expect(contents(at())).toHaveProperty([RECORD]);
    act(at);
    expect(await recovered(at())).toEqual(expected);
  });
});

// The fixture is what the first release left when it was killed between two renames. Never regenerate it.
describe('a transaction of format 1', () => {
  function restored() {
    const at = sandbox();
    fs.cpSync(fileURLToPath(new URL('fixtures/transaction-v1', import.meta.url)), at(), { recursive: true });
    return at;
  }

  test.each([0, 1])('is finished through file %i', async (first) => {
    expect(await recovered(restored()(), first)).toEqual(NEW.two);
  });

  test('is undone', async () => {
    const at = restored();
    fs.writeFileSync(at('sub/b.toml'), 'edited');
    expect(await recovered(at())).toEqual({ 'a.toml': 'old a', 'sub/b.toml': 'edited' });
  });
});
