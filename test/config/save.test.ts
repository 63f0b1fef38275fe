import fs from 'node:fs';
import { setTimeout as sleep, setImmediate as tick } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withFileLocks } from '../../src/storage/file-lock.js';
import { eventually, inChild, openText, tempFile, textOf } from './helpers.js';

const failure = (code) => expect.objectContaining({ code });

/** Counts the writes that reach a file. */
function writesTo(file) {
  const rename = vi.spyOn(fs, 'renameSync');
  onTestFinished(() => rename.mockRestore());
  return () => rename.mock.calls.filter(([, to]) => to === fs.realpathSync(file)).length;
}

describe('saving', () => {
  test('without autosave, edits wait for save() or close()', async () => {
    const { config, file } = await openText('app.toml', 'a = 1 # mine\n');
    expect(config.set('a', 2)).toBe(1);
    expect(config.diff()).toContain('+a = 2 # mine');
    expect(textOf(file)).toBe('a = 1 # mine\n');
    await config.save();
    expect([textOf(file), config.diff(), config.changes]).toEqual(['a = 2 # mine\n', '', []]);
    config.set('a', 3);
    await config.close();
    expect(textOf(file)).toBe('a = 3 # mine\n');
  });

  test('autosave gathers edits into one write, or saves each at once', async () => {
    const later = await openText('app.toml', 'a = 0\n', { autosave: true });
    const writes = writesTo(later.file);
    for (let a = 1; a <= 5; a++) later.config.set('a', a);
    await eventually(() => expect(textOf(later.file)).toBe('a = 5\n'));
    expect(writes()).toBe(1);

    const now = await openText('app.toml', 'a = 0\n', { autosave: 0 });
    now.config.set('a', 1);
    expect(textOf(now.file)).toBe('a = 1\n');
    fs.appendFileSync(now.file, 'b = 1\n');
    now.config.set('a', 2);
    await eventually(() => expect(textOf(now.file)).toBe('a = 2\nb = 1\n'));
  });

  test('autosave is not put off for ever by edits that keep coming', async () => {
    const { config, file } = await openText('app.toml', 'a = 0\n', { autosave: 30 });
    await eventually(() => {
      config.update('a', (a) => a + 1);
      expect(textOf(file)).not.toBe('a = 0\n');
    });
  });

  test('edits made while saves and reloads are under way land once each', async () => {
    const { config, file } = await openText('app.json', '{ "list": [] }\n');
    const running = [];
    for (let item = 0; item < 20; item++) {
      config.append('list', item);
      running.push(item % 3 ? config.save() : config.reload());
      if (item % 7 === 0) config.saveSync();
      if (item % 2) await tick();
    }
    await Promise.all(running);
    expect(JSON.parse(textOf(file)).list).toEqual([...Array(20).keys()]);
  });

  test('a save that gets no lock keeps its edits for the next', async () => {
    const { config, file } = await openText('app.toml', 'a = 1\n', { timeout: 10 });
    const { promise: isOver, resolve: release } = gate();
    const held = withFileLocks(file, () => isOver);
    config.set('a', 2);
    await expect(config.save()).rejects.toThrow(failure('LOCK_TIMEOUT'));
    release();
    await held;
    await config.save();
    expect(textOf(file)).toBe('a = 2\n');
  });

  test('a deleted file comes back with all that it had, and its mode', async () => {
    const { config, file } = await openText('app.toml', '# Mine\na = 1\n');
    fs.chmodSync(file, 0o600);
    const { mode } = fs.statSync(file);
    await config.reload();
    fs.rmSync(file);
    config.set('b', 2);
    await config.save();
    expect([textOf(file), fs.statSync(file).mode]).toEqual(['# Mine\na = 1\nb = 2\n', mode]);
  });

  test('a save waits for an editor that has truncated the file', async () => {
    const { config, file } = await openText('app.toml', 'a = 1\n');
    config.set('b', 2);
    fs.truncateSync(file);
    const saving = config.save();
    await sleep(100);
    fs.writeFileSync(file, 'a = 5\n');
    await saving;
    expect(textOf(file)).toBe('a = 5\nb = 2\n');
  });

  test('a document that was taken before a save refuses edits, which would go nowhere', async () => {
    const { config, file } = await openText('app.yaml', 'a: 1\n---\nb: 1\n');
    const second = config.documents[1];
    second.set('b', 2);
    fs.writeFileSync(file, 'a: 5\n---\nb: 1\n');
    await config.save();
    expect(textOf(file)).toBe('a: 5\n---\nb: 2\n');
    expect(() => second.set('b', 3)).toThrow(failure('BAD_USAGE'));
  });

  test('after close(), reads work and the rest fails', async () => {
    const { config } = await openText('app.toml', 'a = 1\n');
    config.set('a', 2);
    const closing = config.close();
    expect(() => config.set('a', 3)).toThrow(failure('BAD_USAGE'));
    await Promise.all([closing, config.close()]);
    expect(config.get('a')).toBe(2);
    expect(() => config.set('a', 3)).toThrow(failure('BAD_USAGE'));
    await expect(config.reload()).rejects.toThrow(failure('BAD_USAGE'));
    await expect(config.batch(() => {})).rejects.toThrow(failure('BAD_USAGE'));
  });

  test.each(['', 'config.save();', 'config.save(); await sleep(0);'])(
    'saveSync flushes at exit: %s',
    async (before) => {
      const file = tempFile('app.toml', 'list = []\n');
      await inChild(
        file,
        `const config = await (await emend()).openConfig(file, { autosave: 600000 });
       process.on('exit', () => config.saveSync());
       config.append('list', 1);
       fs.appendFileSync(file, '# typed\\n');
       ${before}
       process.exit();`,
      );
      expect(textOf(file)).toBe('list = [1]\n# typed\n');
    },
  );

  test("processes that save one file keep each other's edits", async () => {
    const file = tempFile('app.toml');
    const script = (name) => `
      const config = await (await emend()).openConfig(file, { defaults: 'list = []\\n', autosave: 0 });
      for (let i = 0; i < 10; i++) { config.append('list', '${name}' + i); await sleep(2); }
      await config.close();`;
    await Promise.all(['a', 'b', 'c'].map((name) => inChild(file, script(name))));
    const items = textOf(file).match(/[abc]\d/g);
    expect([items.length, new Set(items).size]).toEqual([30, 30]);
  });
});

function gate() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

describe('batch', () => {
  test('saves once, and returns what its function does', async () => {
    const { config, file } = await openText('app.toml', 'a = 1\n', { autosave: 0 });
    const writes = writesTo(file);
    const result = await config.batch(async (same) => {
      same.set('a', 2);
      await tick();
      config.set('b', config.get('a') + 1);
      return 'done';
    });
    expect([result, textOf(file), writes()]).toEqual(['done', 'a = 2\nb = 3\n', 1]);
  });

  test('nobody sees or saves half of one, and its failure leaves the edits of others', async () => {
    const { config, file } = await openText('app.toml', 'a = 1\n');
    const { promise, resolve } = gate();
    const batch = config.batch(async () => {
      config.set('a', 2);
      await promise;
      throw new Error('No');
    });
    config.set('outside', true);
    expect(config.get('a')).toBe(1);
    await config.save();
    resolve();
    await expect(batch).rejects.toThrow('No');
    expect([config.toString(), textOf(file)]).toEqual(Array(2).fill('a = 1\noutside = true\n'));
  });

  test('concurrent batches take turns, also after one that fails', async () => {
    const { config, file } = await openText('app.toml', 'count = 0\n');
    const batches = [0, 1, 2, 3, 4].map((turn) =>
      config.batch(async () => {
        const count = config.get('count');
        await sleep(5 - turn);
        config.set('count', count + 1);
        if (turn === 2) throw new Error('No');
      }),
    );
    await Promise.allSettled(batches);
    expect(textOf(file)).toBe('count = 4\n');
  });

  test('lands on top of what was edited and reloaded meanwhile', async () => {
    const { config, file } = await openText('app.toml', 'list = ["a", "b"]\n');
    const { promise, resolve } = gate();
    const batch = config.batch(() => (config.remove('list[1]'), promise));
    fs.writeFileSync(file, 'list = ["owner", "a", "b"]\n');
    await config.reload();
    config.insert('list', 0, 'outside');
    resolve();
    await batch;
    expect(textOf(file)).toBe('list = ["outside", "owner", "a"]\n');
  });

  test('is dropped whole if a part of it no longer applies to the file', async () => {
    const { config, file } = await openText('app.toml', 'a = 1\n');
    fs.writeFileSync(file, 'a = 1\nlog = false\n');
    const batch = config.batch(() => config.set('a', 2) + config.set('log.level', 1));
    await expect(batch).rejects.toMatchObject({ code: 'FILE_CHANGED', path: ['log', 'level'] });
    expect([config.toString(), textOf(file)]).toEqual(Array(2).fill('a = 1\nlog = false\n'));
  });

  test('may hold other batches, and outlive its timers', async () => {
    const { config, file } = await openText('app.toml', '');
    let late;
    await config.batch(async () => {
      await config.batch(() => config.set('inner', 1));
      await config.batch(() => config.set('failed', 1) + config.set('inner.x', 1)).catch(() => {});
      expect(textOf(file)).toBe('');
      await expect(config.close()).rejects.toThrow(failure('BAD_USAGE'));
      late = sleep(20).then(() => config.set('late', 1));
    });
    await late;
    await config.save();
    expect(textOf(file)).toBe('inner = 1\nlate = 1\n');
  });

  test('close() waits for it', async () => {
    const { config, file } = await openText('app.toml', '');
    void config.batch(async () => {
      await sleep(20);
      config.set('a', 1);
    });
    await config.close();
    expect(textOf(file)).toBe('a = 1\n');
  });
});
