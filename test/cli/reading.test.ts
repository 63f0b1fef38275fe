/** How a file is read reaches every command, and does not depend on the current folder. */
import { expect, test } from 'vitest';
import { BIN, sandbox } from './sandbox.js';

const HOSTS = 'hosts[0]=a\nhosts[1]=b\n';

test('lists holds as a flag, in the project file and in a golden case', async () => {
  const box = sandbox({
    'emend.toml': 'lists = true\ninclude = ["app.properties"]\n',
    'migrations/1.toml': '[[operations]]\nop = "rename_field"\nfrom = "hosts"\nto = "peers"\n',
    'golden/on/input.properties': HOSTS,
    'golden/off/input.properties': HOSTS,
    'golden/off/case.toml': 'lists = false\n',
    'app.properties': HOSTS,
    'other.properties': HOSTS,
  });
  const lines = ['get app.properties hosts[1]', 'get other.properties hosts[1] --lists', 'test --update'];
  const [own, other] = await Promise.all(lines.map((line) => box.emend(line)));
  expect([own.stdout, other.stdout]).toEqual(['b\n', 'b\n']);
  expect(box.read('golden/on/expected.properties')).toContain('peers[1]=b');
  expect(box.read('golden/off/expected.properties')).toContain('hosts[1]=b');

  await box.emend(['set', 'app.properties', 'ports', '[1, 2]']);
  await box.emend('migrate');
  expect(box.read('app.properties')).toMatch(/peers\[1\]=b\n[^]*ports\[1\]=2/);
});

test("a file's folders and its text tell its format, from wherever it is named", async () => {
  const box = sandbox({
    '.git/config': '[Core]\n\tBare = true\n',
    '.git/shed.conf': '[main]\nport = 1\n',
    'm/1.toml': '',
  });
  const from = (line) => box.run('sh', ['-c', `cd .git && "$0" "$1" ${line}`, process.execPath, BIN]);
  const [git] = await Promise.all([from('get config core.bare'), from('migrate shed.conf -m ../m')]);
  expect(git.stdout).toBe('true\n');
  expect(box.read('.git/shed.conf')).toMatch(/^version = 1\n+\[main\]\nport = 1\n$/);
});
