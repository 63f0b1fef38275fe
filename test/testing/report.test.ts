import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { formatReport } from '../../src/testing/index.js';
import { EXPECTED, PAIR, renameHost, runCase } from './helpers.js';

const reportFor = async (expected) => (await runCase({ ...PAIR, 'expected.toml': expected }, renameHost)).report;

test('a failure shows a diff, and the command that accepts it', async () => {
  const report = await reportFor(EXPECTED.replace('80', '81'));
  expect(formatReport(report).replace(report.dir, 'golden').replaceAll('\\', '/')).toBe(`✗ one
  The output (+) differs from what is expected (-)
    golden/one/expected.toml
    @@ -1,4 +1,4 @@
     [server]
     # Where to listen
     hostname = "a"
    -port = 81
    +port = 80

If the output is right, accept it with \`emend test --update\`.

1 failed
`);
});

test.each([
  ['port = 80 \n', '-port·=·80·'],
  ['port  = 80\n', '-port··=·80'],
  ['\tport = 80\n', '-→port·=·80'],
  ['port = 80\r\n', '-port·=·80␍'],
  ['port = 80', '\\ No newline at end of file'],
  ['port = 80 #\u00a0\u200b\u001b\n', '-port = 80 #<U+00A0><U+200B><U+001B>'],
])('makes %j visible', async (line, shown) => {
  expect(formatReport(await reportFor(EXPECTED.replace('port = 80\n', line)))).toContain(shown);
});

test('colour is given only on request, and changes no word', async () => {
  const report = await reportFor('');
  const coloured = formatReport(report, { colour: true });
  expect(coloured).toContain('\u001b[32m+port = 80');
  expect(stripVTControlCharacters(coloured)).toBe(formatReport(report));
});
