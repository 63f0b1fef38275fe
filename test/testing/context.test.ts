import { expect, test } from 'vitest';
import { createTestContext } from '../../src/testing/index.js';

test('answers without being told how', async () => {
  const { prompt, fs } = createTestContext();
  expect(await prompt.confirm('Sure?', false)).toBe(true);
  expect(await prompt.choose('Which?', [{ value: 'a', label: 'A' }, 'b'], 'b')).toBe('a');
  expect([await prompt.text('Name?', { default: 'me' }), await prompt.text('Name?')]).toEqual(['me', '']);
  const seen = await Promise.all([fs.exists('x'), fs.readFile('x'), fs.readdir('x'), fs.isDirectory('x')]);
  expect(seen).toEqual([true, '', [], false]);
});

test('overrides replace only what they name, and messages are still recorded', async () => {
  const warnings = [];
  const ctx = createTestContext({
    to: '2.0.0',
    prompt: { confirm: () => false, choose: (_, choices) => choices[1], warn: (text) => warnings.push(text) },
    fs: { readFile: async (path) => `text of ${path}` },
  });
  expect([await ctx.prompt.confirm('Sure?'), await ctx.prompt.choose('Which?', [1, 2])]).toEqual([false, 2]);
  expect([ctx.to, await ctx.fs.readFile('a'), await ctx.fs.exists('a')]).toEqual(['2.0.0', 'text of a', true]);
  ctx.prompt.info('Done');
  ctx.prompt.warn('Careful');
  expect(warnings).toEqual(['Careful']);
  expect(ctx.messages).toEqual([
    { kind: 'confirm', message: 'Sure?' },
    { kind: 'choose', message: 'Which?' },
    { kind: 'info', message: 'Done' },
    { kind: 'warn', message: 'Careful' },
  ]);
});
