import { describe, expect, test } from 'vitest';
import { MigrationAbortError, MigrationError, readDocument } from '../../src/index.js';
import { contents, failure, migratorOf, sandbox } from './helpers.js';

const TEXT = '# The host.\nhost = "a"\n# Unused.\nold = 1 # really\nport = 80\n';
const run = (steps, text = TEXT, options = {}) => migratorOf(steps).migrateText(text, { file: 'app.toml', ...options });
const rename = (doc) => doc.rename('host', 'name');

describe('the result', () => {
  test('lists steps, changes, warnings and dropped comments', async () => {
    const result = await run([
      { description: 'Rename', up: rename },
      async (doc, { prompt }) => {
        await Promise.resolve();
        doc.remove('old');
        prompt.warn('old is gone');
      },
      () => {},
    ]);
    expect(result).toMatchObject({
      from: 0,
      to: 3,
      changed: true,
      text: 'version = 3\n# The host.\nname = "a"\nport = 80\n',
      steps: [{ from: 0, to: 1, description: 'Rename', changed: true }, { changed: true }, { changed: false }],
      changes: [
        { op: 'rename', path: ['host'], to: ['name'] },
        { op: 'remove', path: ['old'] },
      ],
      warnings: ['old is gone'],
      droppedComments: ['# Unused.', '# really'],
    });
    expect(result.diff).toContain('-host = "a"\n');
  });

  test('does not list a comment that the step wrote again', async () => {
    const result = await run(
      [
        (doc) => {
          doc.remove('old');
          doc.setComment('host', `${doc.getComment('host')}\nUnused.`);
          doc.setComment('host', `${doc.getComment('host')}\nMore.`);
        },
      ],
      TEXT.replace('# The', '#The'),
    );
    expect(result.droppedComments).toEqual(['# really']);
    expect(result.changes.flatMap((change) => change.droppedComments)).toEqual(['# really']);
  });

  test('does not list a block comment that the step made longer', async () => {
    const up = (doc) => doc.setComment('a', `${doc.getComment('a')}\nThree.`);
    const result = await run([up], '{\n  /*\n   * One.\n   *\n   * Two.\n   */\n  "a": 1\n}\n', { file: 'a.jsonc' });
    expect(result).toMatchObject({ text: expect.stringContaining('Three.'), droppedComments: [] });
  });

  test('lists a dropped comment whose twin stays', async () => {
    const { droppedComments } = await run([(doc) => doc.remove('a')], 'a = 1 # ms\nb = 2 # ms\n');
    expect(droppedComments).toEqual(['# ms']);
  });
});

describe('a failure', () => {
  test('names the step, its cause and the steps that had passed, and writes nothing', async () => {
    const at = sandbox({ 'app.toml': TEXT });
    const cause = new RangeError('too far');
    const error = await failure(
      migratorOf([rename, { description: 'Fail', up: () => Promise.reject(cause) }]).migrate(at('app.toml')),
    );
    expect(error).toBeInstanceOf(MigrationError);
    expect(error).toMatchObject({
      code: 'MIGRATION_FAILED',
      cause,
      step: { from: 1, to: 2 },
      completed: [{ from: 0, to: 1 }],
    });
    expect(error.message).toBe(
      `${at('app.toml')}: Migration 1 → 2 (Fail) failed: too far\nNothing was written; 0 → 1 had passed.`,
    );
    expect(contents(at())).toEqual({ 'app.toml': TEXT });
  });

  test('points into the file as it is on disk', async () => {
    const clash = (doc) => doc.remove('old') && doc.rename('host', 'port');
    for (const steps of [[clash], [() => {}, clash]]) {
      const error = await failure(run(steps));
      expect(error).toMatchObject({
        file: 'app.toml',
        line: 5,
        column: 1,
        path: ['port'],
        cause: { code: 'KEY_EXISTS' },
      });
    }
  });

  test('may be any thrown value', async () => {
    expect((await failure(run([() => Promise.reject('plain')]))).message).toContain('failed: plain');
  });

  test('an abort writes nothing', async () => {
    const at = sandbox({ 'app.toml': TEXT });
    const abort = () => Promise.reject(new MigrationAbortError('Not today'));
    expect(await failure(migratorOf([rename, abort]).migrate(at('app.toml')))).toMatchObject({
      code: 'ABORTED',
      message: 'Not today',
    });
    expect(contents(at())).toEqual({ 'app.toml': TEXT });
  });

  test('a syntax error keeps its code and position', async () => {
    expect(await failure(run([rename], 'a = 1\nb = \n'))).toMatchObject({
      code: 'PARSE_ERROR',
      file: 'app.toml',
      line: 2,
    });
  });
});

describe('hooks and the context', () => {
  test('hooks are awaited around each step, in both directions', async () => {
    const at = sandbox({ 'app.toml': TEXT });
    const log = [];
    const note = (what) => async (step) => {
      await new Promise(setImmediate);
      log.push([what, step.from, step.to, step.changed].join(' ').trim());
    };
    const migrator = migratorOf([rename, () => log.push('up')], {
      beforeStep: note('before'),
      afterStep: note('after'),
    });
    await migrator.migrate(at('app.toml'));
    expect(log.splice(0)).toEqual(['before 0 1', 'after 0 1 true', 'before 1 2', 'up', 'after 1 2 false']);
    await migrator.rollback(at('app.toml'));
    expect(log).toEqual(['before 2 1', 'after 2 1 true']);
  });

  test.each(['beforeStep', 'afterStep'])('%s can stop the run', async (hook) => {
    const at = sandbox({ 'app.toml': TEXT });
    const migrator = migratorOf([rename], { [hook]: () => Promise.reject(new Error('no')) });
    expect((await failure(migrator.migrate(at('app.toml')))).code).toBe('MIGRATION_FAILED');
    expect(contents(at())).toEqual({ 'app.toml': TEXT });
  });

  test('ctx.fs reads from the folder of the config', async () => {
    const at = sandbox({ 'app.toml': '', 'd/b': 'B', 'd/a': 'A' });
    let seen;
    const up = async (doc, { from, to, dryRun, files, fs }) => {
      const read = [fs.exists('d/a'), fs.exists('x'), fs.isDirectory('d'), fs.readdir('d'), fs.readFile('d/b')];
      seen = [from, to, dryRun, files.config === doc, ...(await Promise.all(read))];
    };
    await migratorOf([up]).migrate(at('app.toml'), { dryRun: true });
    expect(seen).toEqual([0, 1, true, true, true, false, true, ['a', 'b'], 'B']);
  });
});

describe('upText', () => {
  test('rewrites the text, and the comments that it loses are listed', async () => {
    const result = await run([{ upText: async (text) => text.replace(' # really', '') }, rename]);
    expect(result.text).toBe('version = 2\n# The host.\nname = "a"\n# Unused.\nold = 1\nport = 80\n');
    expect(result.droppedComments).toEqual(['# really']);
  });

  test('does not see a byte order mark, which stays first', async () => {
    const { text } = await run([{ upText: (old) => `b = 2\n${old.replace(/^a/, 'c')}` }], '\uFEFFa = 1\n');
    expect(text).toBe('\uFEFFversion = 1\nb = 2\nc = 1\n');
  });

  test.each([
    ['text that does not parse', () => 'a = ', 'PARSE_ERROR'],
    ['nothing', () => {}, 'INVALID_MIGRATION'],
    [
      'text that would discard its edits',
      (text, { files }) => rename(files.config) && `${text}a = 1\n`,
      'INVALID_MIGRATION',
    ],
  ])('fails if it returns %s', async (_, upText, code) => {
    expect(await failure(run([{ upText }]))).toMatchObject({ code: 'MIGRATION_FAILED', cause: { code } });
  });
});

describe('questions', () => {
  const asking = {
    interactive: true,
    async up(doc, { prompt }) {
      doc.set('answers', [
        await prompt.confirm('Sure?', false),
        await prompt.choose('Which?', ['a', { value: 'b', label: 'B' }]),
        await prompt.text('Name?', { default: 'x' }),
      ]);
    },
  };
  const answers = async (prompt) => (await run([asking], 'version = 0\n', { prompt })).text.split('\n')[1];

  test('take the given answers, or else their defaults', async () => {
    expect(await answers({ confirm: () => true, choose: async () => 'b', text: () => '' })).toBe(
      'answers = [true, "b", ""]',
    );
    expect(await answers({})).toBe('answers = [false, "a", "x"]');
    expect(await answers({ confirm: async () => {}, text: async () => {} })).toBe('answers = [false, "a", "x"]');
    expect((await failure(answers({ choose: () => 'c' }))).message).toContain('not one of its choices');
  });

  test('with no terminal, fail before any step runs', async () => {
    let ran = false;
    const error = await failure(run([() => (ran = true), asking]));
    expect(error).toMatchObject({
      code: 'MIGRATION_FAILED',
      message: expect.stringMatching(/1 → 2 is interactive.*no terminal.*--yes/),
    });
    expect(ran).toBe(false);
  });

  test('are refused in a step that is not interactive, even if it does not await them', async () => {
    const error = await failure(run([(_, { prompt }) => void prompt.confirm('Sure?')], '', { prompt: {} }));
    expect(error.message).toContain('not marked `interactive: true`');
  });
});

test.each(['jsonc', 'JSON5'])('the format %s allows comments whatever the file is called', async (format) => {
  const text = '{\n  "a": 1\n}\n';
  const at = sandbox({ 'a.json': text, apprc: text });
  const explain = (doc) => doc.setComment('a', 'Why');
  const migrator = migratorOf([explain]);
  expect((await migrator.migrateText(text, { format })).text).toContain('// Why');
  expect((await migrator.migrate(at('a.json'), { dryRun: true })).text).not.toContain('// Why');
  for (const name of ['a.json', 'apprc']) {
    expect(explain(await readDocument(at(name), { format }))).toBe(1);
    expect((await migrator.migrate(at(name), { format })).text).toContain('// Why');
  }
});
