import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openConfig } from '../../src/index.js';
import { BIN, sandbox as project } from '../cli/sandbox.js';
import { NOBODY, isRoot, systemError, visible } from '../storage/helpers.js';
import { failure, migratorOf, modeOf, sandbox } from './helpers.js';

const converting = (to = 'toml', options = {}) => migratorOf([{ format: { from: 'yaml', to } }], options);
const STEP = { 'migrations/1.toml': 'format = { from = "yaml", to = "toml" }\n' };

function failCall(name, path, error) {
  const real = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => {
    if (args.includes(path)) throw error;
    return real(...args);
  });
  onTestFinished(() => spy.mockRestore());
}

describe('a step that converts', () => {
  test('leaves a file of another format than `from` in its own, beside one that it converts', async () => {
    const at = sandbox({ 'app.yml': 'a: 1\n', 'app.json': '{"a": 2}\n' });
    const migrator = converting('toml', { backup: false });
    for (const name of ['app.json', 'app.yml', 'app.json']) await migrator.migrate(at(name));
    expect(visible(at())).toEqual({ 'app.json': '{"version": 1, "a": 2}\n', 'app.toml': 'version = 1\na = 1\n' });
    await migrator.rollback(at('app.json'));
    expect(visible(at())['app.json']).toBe('{"a": 2}\n');
  });

  test.each([0o664, 0o755, 0o640])('keeps the owner and the mode %d, there and back', async (mode) => {
    const at = sandbox({ 'app.yml': 'a: 1\n' });
    fs.chmodSync(at('app.yml'), mode);
    if (isRoot) fs.chownSync(at('app.yml'), NOBODY, NOBODY);
    const facts = (name) => [modeOf(at(name)), fs.statSync(at(name)).uid, fs.statSync(at(name)).gid];
    const before = facts('app.yml');
    await converting().migrate(at('app.yml'));
    expect(facts('app.toml')).toEqual(before);
    await converting().rollback(at('app.yml'));
    expect(facts('app.yml')).toEqual(before);
  });

  test.skipIf(!isRoot)('does not take a file from its owner', async () => {
    const at = sandbox({ 'app.yml': 'a: 1\n' });
    fs.chownSync(at('app.yml'), NOBODY, NOBODY);
    const spy = vi.spyOn(fs, 'fchownSync').mockImplementation(() => {
      throw systemError('EPERM');
    });
    const error = await failure(converting().migrate(at('app.yml'))).finally(() => spy.mockRestore());
    expect(error).toMatchObject({ code: 'READ_ONLY', reason: expect.stringContaining('lose its owner') });
    expect(fs.readdirSync(at())).toEqual(['app.yml']);
  });

  test('writes valid text where a comment had a stray byte, says so, and gives the byte back', async () => {
    const bytes = Buffer.from('# K\xf6ln\na: 1\n', 'latin1');
    const at = sandbox({ 'app.yml': bytes });
    const { problems } = await converting().migrate(at('app.yml'));
    expect(problems).toMatchObject([{ code: 'NOT_CONVERTED' }]);
    expect(fs.readFileSync(at('app.toml')).includes(Buffer.from('# K\uFFFDln\n'))).toBe(true);
    await converting().rollback(at('app.yml'));
    expect(fs.readFileSync(at('app.yml'))).toEqual(bytes);
  });

  test.each([
    ['ini-python', 'version'],
    ['env', 'meta.version'],
  ])('to %s, which cannot hold the key %s, is refused', async (format, versionKey) => {
    const at = sandbox({ 'app.yml': 'cache:\n  size: 1\n' });
    const error = await failure(converting(format, { versionKey }).migrate(at('app.yml')));
    expect(error).toMatchObject({ code: 'MIGRATION_FAILED', reason: expect.stringContaining(versionKey) });
    expect(fs.readdirSync(at())).toEqual(['app.yml']);
  });

  test('a file that is mounted by itself is converted in memory, and never gets a twin', async () => {
    const at = sandbox({ 'app.yml': 'a: 1\n' });
    failCall('unlinkSync', at('app.yml'), systemError('EBUSY'));
    const codes = [];
    const onWarning = (_, { problems }) => codes.push(...problems.map(({ code }) => code));
    expect(await converting().load(at('app.yml'), { onWarning })).toEqual({ version: 1, a: 1 });
    expect(codes).toEqual(['NOT_SAVED']);

    const config = await openConfig(at('app.yml'), { migrator: converting(), onWarning });
    config.set('a', 2);
    expect((await failure(config.close())).code).toBe('READ_ONLY');
    expect(fs.readdirSync(at())).toEqual(['app.yml']);
  });
});

describe('a tree of converted files', () => {
  test.each(['include = ["conf/*.yml"]', 'include = ["conf/a.yml"]', 'format = "yaml"\ninclude = ["conf"]'])(
    'is still found by %j, and other files of the new format are not',
    async (settings) => {
      const box = project({ ...STEP, 'emend.toml': settings, 'conf/a.yml': 'a: 1\n', 'conf/other.toml': 'b = 1\n' });
      for (const line of ['migrate', 'rollback', 'migrate']) expect((await box.emend(line)).code).toBe(0);
      fs.rmSync(box.path('conf/.a.toml.emend-undo'));
      expect((await box.emend('status --json')).json().results).toMatchObject([{ file: 'conf/a.toml', version: 1 }]);
    },
  );

  test.each(['a.toml', 'a.yml'])('is finished after a kill just before %s was to change', async (name) => {
    const killer = `const fs = require('fs');
      for (const call of ['renameSync', 'unlinkSync']) {
        const real = fs[call];
        fs[call] = (...args) => (args.at(-1).endsWith('/${name}') && process.kill(process.pid, 'SIGKILL'), real(...args));
      }`;
    const box = project({ ...STEP, 'killer.cjs': killer, 'conf/a.yml': 'a: 1\n' });
    const args = ['migrate', 'conf', '--no-backup'];
    expect((await box.run(process.execPath, ['-r', './killer.cjs', BIN, ...args])).code).toBe(null);
    expect((await box.emend([...args, '--json'])).json().results).toMatchObject([{ file: 'conf/a.toml', ok: true }]);
    expect(box.list('conf')).toEqual(['.a.toml.emend-undo', 'a.toml']);
  });
});
