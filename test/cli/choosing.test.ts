import { expect, it } from 'vitest';
import { sandbox } from './sandbox.js';

const STREAM = 'kind: Service\nport: 80\n---\nkind: Job\nport: 81\nc:\n  - name: web\n  - name: db\n';

it('reads the first document with a warning, or those that are chosen', async () => {
  const { emend } = sandbox({ 'k.yaml': STREAM });
  const [first, all, last, bad] = await Promise.all(
    ['', ' --documents * --json', ' --documents -1', ' --documents Job'].map((flags) =>
      emend(`get k.yaml port${flags}`),
    ),
  );
  expect([first.stdout, first.stderr]).toEqual(['80\n', expect.stringContaining('--documents')]);
  expect([all.json(), all.stderr, last.stdout, bad.code]).toEqual([[80, 81], '', '81\n', 2]);
});

it('edits by filter in the chosen documents, also the field that the filter asks for', async () => {
  const { emend, read } = sandbox({ 'k.yaml': STREAM });
  expect(await emend('set k.yaml ..c[name=web].name api --documents kind=Job')).toMatchObject({ code: 0, stderr: '' });
  await emend('remove k.yaml port --documents *');
  expect(read('k.yaml')).toBe('kind: Service\n---\nkind: Job\nc:\n  - name: api\n  - name: db\n');
});

it('copies, places, and reaches commented-out settings', async () => {
  const { emend, read } = sandbox({ 'a.yaml': 'a: 1\nc: !secret x\n# old: 2\n' });
  await emend('copy a.yaml c b --position sorted');
  expect((await emend('rename a.yaml old new --commented --json')).json()).toMatchObject({ count: 1, warnings: [] });
  expect(read('a.yaml')).toBe('a: 1\nb: !secret x\nc: !secret x\n# new: 2\n');
});

it('shows the warning of a dotted key, and counts no change for it', async () => {
  const { emend } = sandbox({
    'a.yaml': 'a.b: 1\nc: 1\n',
    'm.yaml': 'operations:\n  - { op: remove_field, path: a.b }\n  - { op: remove_field, path: c }\n',
  });
  const [removed, checked] = await Promise.all([
    emend('remove a.yaml a.b --json'),
    emend('apply m.yaml a.yaml --check --json'),
  ]);
  const warnings = expect.arrayContaining([expect.stringContaining('--dotted-keys')]);
  expect(removed.json()).toMatchObject({ changed: false, changes: [], warnings });
  expect(checked.json().results).toMatchObject([{ warnings, outdated: [{ line: 2 }] }]);
});
