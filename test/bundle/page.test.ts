/** The page as a config's owner meets it: from a file, in Chromium. */
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { chromiumPath, launchChromium } from '../../playground/chromium.mjs';
import { DECLARATIVE, NEW, OLD, RENAME, bundled } from './projects.js';

const crlf = (text) => text.replaceAll('\n', '\r\n');

describe.skipIf(!chromiumPath)('a page (needs chromium on PATH)', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function open(files, ...flags) {
    const address = pathToFileURL((await bundled(files, ['up.html', ...flags])).path('up.html')).href;
    const page = await browser.newPage({ offline: true, permissions: ['clipboard-read', 'clipboard-write'] });
    onTestFinished(() => page.close());
    const problems = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on(
      'request',
      (request) => /^(blob|data):/.test(request.url()) || request.url() === address || problems.push(request.url()),
    );
    await page.goto(address);
    const config = page.getByRole('textbox', { name: 'Your config' });

    async function status() {
      await page.waitForSelector('#outcome[aria-busy="false"]');
      return page.getByRole('status').textContent();
    }
    async function drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        },
        [name, [...Buffer.from(bytes)]],
      );
      await config.dispatchEvent('drop', { dataTransfer });
      await page.locator('#file-name', { hasText: name }).waitFor();
    }
    async function download() {
      const [file] = await Promise.all([page.waitForEvent('download'), page.getByText('Download').click()]);
      return [file.suggestedFilename(), fs.readFileSync(await file.path())];
    }
    return { page, problems, config, status, drop, download };
  }

  test('a pasted config is upgraded, and keeps its line ends through an edit', async () => {
    const { page, problems, config, status, download } = await open(DECLARATIVE, '--name', 'Shed');
    expect([await page.title(), await page.isDisabled('#download')]).toEqual(['Shed config upgrade', true]);
    await page.evaluate((text) => navigator.clipboard.writeText(text), crlf(OLD));
    await config.press('ControlOrMeta+V');
    await expect.poll(status, { timeout: 30_000 }).toMatch(/^3 lines added, 2 removed/);
    expect(await page.locator('#step-list li').allTextContents()).toEqual(['Rename host']);
    await config.pressSequentially('more = 1\n');
    expect(await download()).toEqual(['config.toml', Buffer.from(crlf(`${NEW}more = 1\n`))]);
    await config.fill(NEW);
    await status();
    expect([await page.textContent('#diff'), problems]).toEqual(['This config is up to date.', []]);
  });

  test('a dropped file comes back with its name, its line ends and its encoding', async () => {
    const { page, drop, download } = await open(DECLARATIVE);
    const kinds = {
      'mixed.toml': (text) => Buffer.from(text.replace('ours\n', 'à nous\r\n')),
      'marked.toml': (text) => Buffer.from(`\uFEFF${crlf(text)}`),
      'little.toml': (text) => Buffer.from(`\uFEFF${crlf(text)}# 日本\r\n`, 'utf16le'),
      'big.toml': (text) => Buffer.from(text, 'utf16le').swap16(),
      'latin.toml': (text) => Buffer.from(text.replace('ours', '\xe0 nous \x80\x81'), 'latin1'),
    };
    for (const [name, encode] of Object.entries(kinds)) {
      await drop(name, encode(OLD));
      expect(await download()).toEqual([name, encode(NEW)]);
    }
    const japanese = (text) => iconv.encode(text.replace('"db"', '"表ソ"'), 'shift_jis');
    await page.setInputFiles('#picker', { name: 'jp.toml', mimeType: 'text/plain', buffer: japanese(OLD) });
    await page.locator('#file-name', { hasText: 'jp.toml' }).waitFor();
    await page.getByLabel('Encoding').selectOption('shift_jis');
    expect(await download()).toEqual(['jp.toml', japanese(NEW)]);
  });

  test('a character that the encoding lacks is an error, and no question mark', async () => {
    const step = 'operations: [{ op: set_value, path: a, value: 日 }]';
    const { page, drop, status } = await open({ 'migrations/1.yaml': step });
    await drop('app.toml', Buffer.from('a = "\xe9"\n', 'latin1'));
    await status();
    await page.getByText('Download').click();
    await expect.poll(status).toContain('“日” cannot be written in windows-1252');
  });

  test('each answer makes a new result, and may bring a new question', async () => {
    const { page, config, download } = await open({
      'emend.toml': '[files]\nconfig = "~/shed.toml"\n',
      'migrations/1.mjs': `export default { interactive: true, async up(doc, { prompt }) {
        doc.set('size', await prompt.choose('Which size?', [1, { value: 2, label: 'Large' }], 2));
        if (await prompt.confirm('Use TLS?', false)) doc.set('cert', await prompt.text('Which file?', 'a.pem'));
      } };`,
    });
    await config.fill('a = 1\n');
    expect(await page.getByLabel('Large').isChecked()).toBe(true);
    await page.getByRole('radio', { name: '1' }).check();
    await page.getByRole('group', { name: 'Use TLS?' }).getByLabel('Yes').check();
    await page.getByLabel('Which file?').press('End');
    await page.keyboard.type('.new', { delay: 200 });
    expect(await download()).toEqual(['shed.toml', Buffer.from('version = 1\na = 1\nsize = 1\ncert = "a.pem.new"\n')]);
  });

  test('a conversion is downloaded under its new name', async () => {
    const { page, drop, download } = await open({ 'migrations/1.yaml': 'format: { from: yaml, to: toml }\n' });
    await drop('app.yml', '\uFEFFa: 1 # one\n');
    expect(await download()).toEqual(['app.toml', Buffer.from('version = 1\na = 1 # one\n')]);
    expect(await page.locator('#diff .file').allTextContents()).toEqual(['app.yml', 'app.toml']);
  });

  test('where the project names no format, a pasted text needs one', async () => {
    const { page, config, status } = await open({ 'migrations/1.yaml': RENAME['migrations/0001-address.yaml'] });
    await config.fill('host: a\nb: [\n');
    expect(await status()).toContain('Choose the format');
    await page.getByLabel('Format').selectOption('yaml');
    expect(await status()).toMatch(/^Error in the config, line \d/);
  });

  test('markup in the name, a migration and a config stays text', async () => {
    const markup = '</script></title><!-- script --><em>$& &amp;</em>';
    const step = {
      description: markup,
      operations: [
        { op: 'warn', path: 'a', message: markup },
        { op: 'remove_field', path: 'b' },
      ],
    };
    const files = { 'emend.toml': `format = "toml" # ${markup}\n`, 'migrations/1.yaml': JSON.stringify(step) };
    const { page, problems, config, status } = await open(files, '--name', markup);
    await config.fill(`a = 1\nb = 2 # ${markup}\n`);
    await status();
    expect(await page.locator('#step-list li, .report .message').allTextContents()).toEqual([
      markup,
      markup,
      `# ${markup}`,
    ]);
    expect([await page.title(), await page.locator('em').count(), problems]).toEqual([
      `${markup} config upgrade`,
      0,
      [],
    ]);
  });
});
