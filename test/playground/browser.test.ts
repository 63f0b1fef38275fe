/** The playground as its users meet it, in headless Chromium. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildSite, loadExamples } from '../../playground/build.mjs';
import { chromiumPath, launchChromium } from '../../playground/chromium.mjs';
import { FORMATS } from '../../playground/src/formats.js';
import { serveSite, writeSite } from '../../playground/site.mjs';

const RENAME = 'operations:\n  - { op: rename_field, from: a, to: b }\n';

describe.skipIf(!chromiumPath)('the playground (needs chromium on PATH)', () => {
  let browser, files, site;

  beforeAll(async () => {
    [browser, files] = await Promise.all([launchChromium(), buildSite()]);
    site = await serveSite(files, 0);
  });

  afterAll(async () => {
    await browser?.close();
    site?.server.close();
  });

  async function open(address = site.url, options = {}) {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    const [problems, requests] = [[], []];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    const status = async () => {
      await page.waitForSelector('#outcome[aria-busy="false"]');
      return page.getByRole('status').textContent();
    };
    const [config, migration] = ['Config', 'Migration'].map((name) => page.getByRole('textbox', { name }));
    const newText = async () => (await page.locator('#text .code').allTextContents()).join('\n');
    const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
    await page.goto(address);
    await status();
    return { page, problems, requests, status, config, migration, newText, focused };
  }

  test('every ready example runs, with no request but for the page', async () => {
    const { page, problems, requests, status, newText } = await open();
    for (const { id, format, config } of loadExamples()) {
      await page.getByLabel('Example').selectOption(id);
      expect(await status(), id).toMatch(config ? /^\d+ lines? added/ : /^No change/);
      expect(await page.getByLabel('Format').inputValue()).toBe(format);
      if (!config) continue;
      const expected = readFileSync(new URL(`fixtures/${id}.txt`, import.meta.url), 'utf8');
      const [text, ...reports] = expected.trimEnd().split(/\n--> \w+: /);
      expect(await newText()).toBe(text);
      expect(await page.locator('.report .message').allTextContents()).toEqual(reports);
    }
    expect([problems, requests]).toEqual([[], [site.url]]);
  });

  test('neither the page nor its worker may connect, even to their own server', async () => {
    const { page } = await open();
    const load = (url) =>
      fetch(url, { mode: 'no-cors' }).then(
        () => 'loaded',
        () => 'refused',
      );
    expect(await page.evaluate(load, site.url)).toBe('refused');
    expect(await page.workers()[0].evaluate(load, site.url)).toBe('refused');
  });

  test('the written page works from a disk', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'emend-playground-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeSite(files, folder);
    const { page, status } = await open(`${pathToFileURL(join(folder, 'index.html'))}#tags`);
    expect(await status()).toContain('1 warning');
    await page.getByLabel('Example').selectOption('documents');
    expect(await status()).toContain('1 notice');
  });

  test('an error stands at its line in its pane, leads there, and goes when it is fixed', async () => {
    const { page, status, config, migration } = await open(`${site.url}#own`);
    await migration.fill(RENAME);
    await config.fill('a = 1\nc = = 2\n');
    expect(await status()).toMatch(/^Error in the config, line 2: /);
    expect(await page.locator('#config-lines .error').textContent()).toBe('2');
    expect([await config.getAttribute('aria-invalid'), await page.isVisible('#diff')]).toEqual(['true', false]);
    await page.locator('#config-error').getByRole('button').press('Enter');
    await page.keyboard.press('Delete');
    expect(await config.inputValue()).toBe('a = 1\nc =  2\n');
    expect(await status()).toMatch(/^1 line added/);
    expect(await page.locator('.lines .error, [aria-invalid="true"]').count()).toBe(0);

    await migration.fill(`${RENAME}  - { op: remove_feild, path: c }\n`);
    await status();
    expect(await page.locator('#migration-lines .error').textContent()).toBe('3');
    expect(await page.textContent('#migration-error')).toContain('remove_field');
    expect(await page.textContent('#config-error')).toBe('');
  });

  test('pasted markup stays text in the diff, the reports and errors', async () => {
    const { page, problems, status, config, migration, newText } = await open(`${site.url}#own`);
    const markup = '<em>&amp;</em></textarea>';
    await config.fill(`a = "${markup}"\nc = 1 # ${markup}\n`);
    await migration.fill(`${RENAME}  - { op: remove_field, path: c }\n  - { op: warn, path: b, message: "${markup}" }`);
    await status();
    expect(await newText()).toBe(`b = "${markup}"`);
    expect(await page.locator('.report .message').allTextContents()).toEqual([markup, `# ${markup}`]);
    expect(await page.locator('em').count()).toBe(0);
    await migration.fill(`operations: [{ op: "${markup}" }]`);
    await status();
    expect(await page.textContent('#failure')).toContain(markup);
    expect([await page.locator('em').count(), problems]).toEqual([0, []]);
  });

  test('choosing an example, a format or a language never loses an edit', async () => {
    const { page, config, migration } = await open();
    await page.getByLabel('Written in').selectOption('toml');
    expect(await migration.inputValue()).toContain('[[operations]]');
    await page.getByLabel('Format').selectOption('hocon');
    expect(await page.getByLabel('Example').inputValue()).toBe('substitutions');
    const ready = await config.inputValue();

    await config.fill('a: 1\n');
    await migration.fill(RENAME);
    await page.getByLabel('Format').selectOption('yaml');
    await page.getByLabel('Written in').selectOption('yaml');
    await page.getByLabel('Example').selectOption('comments');
    await page.getByLabel('Example').selectOption('substitutions');
    expect([await config.inputValue(), await migration.inputValue()]).toEqual(['a: 1\n', RENAME]);
    await page.getByRole('button', { name: 'Reset' }).click();
    expect(await config.inputValue()).toBe(ready);
  });

  test('what was typed outlasts a reload, and a reset can be undone', async () => {
    const { page, config } = await open();
    const ready = await config.inputValue();
    await config.fill('mine = 1\n');
    await page.reload();
    expect(await config.inputValue()).toBe('mine = 1\n');
    await page.getByRole('button', { name: 'Reset' }).click();
    expect(await config.inputValue()).toBe(ready);
    await page.getByRole('button', { name: 'Undo reset' }).click();
    expect(await config.inputValue()).toBe('mine = 1\n');
  });

  test('Ctrl+Z brings nothing of one example into another', async () => {
    const { page, config } = await open();
    await config.press('ControlOrMeta+A');
    await config.pressSequentially('a = 1');
    await page.getByLabel('Example').selectOption('tags');
    const ready = await config.inputValue();
    for (let count = 0; count < 3; count++) await config.press('ControlOrMeta+Z');
    expect(await config.inputValue()).toBe(ready);
  });

  test('trying every format leaves each example working', async () => {
    const { page, status } = await open();
    for (const format of Object.keys(FORMATS)) await page.getByLabel('Format').selectOption(format);
    for (const { id } of loadExamples()) {
      await page.getByLabel('Example').selectOption(id);
      expect(await status(), id).not.toMatch(/^Error/);
    }
  });

  test('Copy during a run gives its result, with the line ends that were pasted', async () => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const { page, status, config, migration } = await open(`${site.url}#own`, { permissions });
    await migration.fill(RENAME);
    await page.evaluate(() => navigator.clipboard.writeText('a = 1\r\n'));
    await config.press('ControlOrMeta+V');
    await expect.poll(status, { timeout: 30_000 }).toMatch(/^1 line added/);
    // In one task, so that the run cannot end in between.
    await config.evaluate((input) => {
      input.value += 'c = 2\n';
      input.dispatchEvent(new Event('input'));
      document.getElementById('copy').click();
    });
    await page.getByText('Copied').waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('b = 1\r\nc = 2\r\n');
  });

  test('an operation is added from the list, and is marked while it matches nothing', async () => {
    const { page, status, migration } = await open(`${site.url}#filter`);
    await page.getByRole('button', { name: 'Operations' }).click();
    await page.getByRole('button', { name: 'Add remove_field' }).click();
    await page.keyboard.type('nothing.*');
    expect(await migration.inputValue()).toMatch(/- op: remove_field\n +path: 'nothing\.\*'\n$/);
    expect(await status()).toContain('1 unmatched operation');
    expect(await page.locator('#migration-lines .unmatched').count()).toBe(1);
  });

  test('the migration follows two files as they are typed, and can be taken away to edit', async () => {
    const { page, status, migration, newText } = await open();
    await page.getByRole('button', { name: 'From two files' }).click();
    await page.getByRole('textbox', { name: 'Old file' }).fill('# How long\nwait = 5\n');
    await page.getByRole('textbox', { name: 'New file' }).fill('# How long\ntimeout = 5\n');
    await status();
    const written = await migration.inputValue();
    expect([written, await migration.isEditable()]).toEqual([expect.stringContaining('to: timeout'), false]);
    await page.getByRole('button', { name: 'Edit this migration' }).click();
    await migration.fill(written.replace('to: timeout', 'to: limit'));
    await status();
    expect(await newText()).toBe('# How long\nlimit = 5');
  });

  test('the keyboard reaches every control, and each has a name', async () => {
    const { page, focused } = await open();
    await page.getByLabel('Example').focus();
    for (const id of [
      'two-files',
      'show-reference',
      'format',
      'config',
      'version',
      'language',
      'migration',
      'show-diff',
      'copy',
      'diff',
    ]) {
      await page.keyboard.press('Tab');
      expect(await focused()).toBe(id);
      expect(await page.locator(':focus').ariaSnapshot()).toMatch(/^- '?\w+ "\w/);
    }
    await page.getByRole('radio', { name: 'Diff' }).press('ArrowRight');
    expect([await page.isVisible('#diff'), await page.isVisible('#text')]).toEqual([false, true]);
  });

  test('typing goes on during a slow run, and ends it', async () => {
    const { page, status, config, migration } = await open(`${site.url}#own`);
    await config.fill(`a = [${'1,'.repeat(200)}]\n`);
    await status();
    const [busy] = page.workers();
    const ended = busy.waitForEvent('close');
    // Each operation is within the budget of an expression, and together they take minutes.
    const slow = '{ op: transform, path: a, expr: "value.all(x, value.all(y, x == y)) ? value : []" }';
    await migration.fill(`operations: [&slow ${slow}${', *slow'.repeat(10_000)}]`);
    await page.getByText('Working…').waitFor();
    await migration.clear();
    await migration.pressSequentially('data: [{op: remove_field, path: a}]');
    expect(await status()).toMatch(/^0 lines added, 1 removed/);
    await ended;
  });

  test('of a long result the start is drawn, and all is copied', async () => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const { page, status, config, migration } = await open(`${site.url}#own`, { permissions });
    const lines = (value) => Array.from({ length: 1500 }, (_, index) => `key${index} = ${value}\n`).join('');
    await migration.fill('operations: [{ op: set_value, path: "*", value: 2 }]');
    await page.evaluate((text) => navigator.clipboard.writeText(text), lines(1));
    await config.press('ControlOrMeta+V');
    await expect.poll(status, { timeout: 30_000 }).toMatch(/^1,500 lines added/);
    expect(await page.locator('#diff .row').count()).toBe(1000);
    expect(await page.textContent('#diff .aside')).toContain('Only the first 1,000 lines');
    expect(await page.locator('#config-lines span').last().textContent()).toBe('1501');
    await page.getByRole('button', { name: 'Copy' }).click();
    await page.getByText('Copied').waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(lines(2));
  });

  test('it fits a narrow screen, and follows the colour scheme', async () => {
    const { page } = await open(site.url, { viewport: { width: 320, height: 640 } });
    const rightmost = await page
      .locator('.pane, select, input, button')
      .evaluateAll((all) => Math.max(...all.map((one) => one.getBoundingClientRect().right)));
    expect(rightmost).toBeLessThan(320);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await brightness()).toBeLessThan(50);
  });
});
