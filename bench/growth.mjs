/** Ten times the work, for each kind of work: a file of N entries, and an edit of every one. */
import { migrateText, parseMigration, rollbackText } from 'emend/text';
import { compare, ms, report, times } from './measure.mjs';

const FORMATS = Object.fromEntries(
  await Promise.all(
    ['toml', 'yaml', 'json', 'hocon', 'env', 'properties', 'ini'].map(async (name) => [
      name,
      await import(`emend/${name}`),
    ]),
  ),
);

/** `start`, and then `entry` again and again, with `§` counting. */
const textOf = (start, entry, count) =>
  start + Array.from({ length: count }, (_, index) => entry.replaceAll('§', index)).join('');

/** Each of these gives a kind of work: a function from the count to a task. */
const edit = (format, start, entry, change, options) => (count) => {
  const text = textOf(start, entry, count);
  return () => {
    const doc = FORMATS[format].parse(text, options);
    change(doc, count);
    doc.toString();
  };
};
const loop = (format, start, entry, call, options) =>
  edit(
    format,
    start,
    entry,
    (doc, count) => {
      for (let index = 0; index < count; index++) call(doc, index, count);
    },
    options,
  );
const operation =
  (start, entry, fields, format = 'yaml') =>
  (count) => {
    const text = textOf(start, entry, count);
    const migrations = [parseMigration(`operations:\n  - ${fields}\n`, { name: '0001-work.yaml' })];
    return () => migrateText(text, { migrations, format });
  };
const conversion = (from, to, entry) => edit(from, '', entry, (doc) => FORMATS[to].convert(doc).toString());

const rollback = (count) => async () => {
  const up = (doc) => doc.keys().forEach((key) => doc.rename(key, `N${key}`));
  const options = { format: 'env', versionKey: false, migrations: [{ to: 1, up }] };
  const { text, undo } = await migrateText(textOf('', 'K§=1\n', count), options);
  await rollbackText(text.replaceAll('=1', '=2'), undo, options);
};

const ITEM = '  # Note §\n  - name: n§\n    port: §\n';
const ANCHORS = 'k§: &a§ 1\nr§: *a§\n';
const commented = { commented: true };

/** A second element is the smaller count, where that is not 500. */
const WORK = {
  'a set at a YAML anchor': [loop('yaml', '', ANCHORS, (doc, n) => doc.set(`k${n}`, 2))],
  'removing an anchor': [loop('yaml', '', ANCHORS, (doc, n) => doc.remove(`k${n}`))],
  'moving an anchor': [loop('yaml', 'to:\n  a: 1\n', ANCHORS, (doc, n) => doc.move(`k${n}`, `to.k${n}`))],
  'a set of a tagged value': [loop('yaml', '', 'k§: !env V§\n', (doc, n) => doc.set(`k${n}`, 'W'))],
  'a set at the target of a HOCON substitution': [
    loop('hocon', '', 'k§ = 1\nr§ = ${k§}\n', (doc, n) => doc.set(`k${n}`, 2)),
  ],
  '`locate`': [loop('toml', '', 'k§ = 1\n', (doc, n) => doc.locate(`k${n}`))],
  '`locate` after a set': [loop('toml', '', 'k§ = 1\n', (doc, n) => doc.set(`k${n}`, 2) && doc.locate(`k${n}`))],
  'adding a key': [loop('toml', '', '# Note §\nk§ = 1\n', (doc, n) => doc.set(`new${n}`, 1))],
  'adding a map like its neighbours': [
    loop('yaml', 'list:\n', ITEM, (doc, n) => doc.append('list', { name: `m${n}`, tags: ['a', 'b'], extra: null })),
  ],
  'adding a key in sorted position': [
    loop('toml', 'a = 1\n', '', (doc, n, count) => doc.set(`k${(n * 7919) % count}`, 1, { position: 'sorted' })),
    200,
  ],
  'adding a key under its commented-out twin': [
    loop('yaml', 'z: 1\n', '# k§: 1\n', (doc, n) => doc.set(`k${n}`, 2)),
    60,
  ],
  'a move, in a map that has markers': [
    edit('yaml', '# BEGIN x\na: 1\nb: 1\n# END x\n', 'k§: 1\n', (doc) => doc.move('*', 'to.*')),
  ],
  'renaming a commented-out key': [
    edit('yaml', '', 'k§:\n  a: 1\n  # old: 1\n', (doc) => doc.rename('*.old', 'new', commented)),
  ],
  'renaming a commented-out .env key': [
    loop('env', '', '# About it\n# K§=2\n\n', (doc, n) => doc.rename(`K${n}`, `N${n}`, commented)),
    50,
  ],
  'moving a commented-out TOML key': [
    edit('toml', '[b]\ny = 1\n[a]\nx = 1\n', '# k§ = 2\n', (doc) => doc.move('a.*', 'b.*', commented)),
    60,
  ],
  'moving a commented-out .properties key': [
    edit('properties', '', 'a.k§=1\n#a.c§=2\n', (doc) => doc.move('a', 'b.c', commented)),
    80,
  ],
  '`commentOut`': [loop('yaml', 'z: 1\n', 'k§: 1\n', (doc, n) => doc.commentOut(`k${n}`)), 60],
  'a set through a filter': [edit('yaml', 'list:\n', ITEM, (doc) => doc.set('list[name^=n].port', 1))],
  'a rename at any depth': [edit('yaml', 'list:\n', ITEM, (doc) => doc.rename('..port', 'listen'))],
  'a rename through a view': [
    edit('yaml', 'list:\n', ITEM, (doc) => doc.select('list[*]').forEach((item) => item.rename('port', 'listen'))),
  ],
  'removing an item through a view': [
    edit('yaml', 'list:\n', ITEM, (doc) => doc.select('list[*]').forEach((item) => item.remove([]))),
  ],
  'a copy and a change': [
    edit('yaml', 'list:\n', ITEM, (doc) => doc.update('list', (list) => list.map((item) => ({ ...item, port: -1 })))),
  ],
  'regrouping with `update`': [
    edit('toml', '', '# Note §\nk§ = "v§"\n', (doc) => doc.update([], (data) => ({ group: { ...data } }))),
  ],
  'reversing keys with `order`': [
    edit('yaml', '', 'k§: 1\n', (doc) =>
      doc.update([], (data) => Object.fromEntries(Object.entries(data).reverse()), { order: true }),
    ),
  ],
  'a rename in .env': [loop('env', '', '# Note §\nK§=1\nR§=${K§}\n', (doc, n) => doc.rename(`K${n}`, `NEW${n}`))],
  'a rename in .properties': [
    loop('properties', '', '# Note §\ns§.host=a\n', (doc, n) => doc.rename(`s${n}.host`, 'name')),
  ],
  'a rename in INI': [loop('ini', '', '[s§]\n; Note\nhost = a\n\n', (doc, n) => doc.rename(`s${n}.host`, 'name'))],
  'removing an indexed .properties key': [
    loop('properties', '', 'a[§].b=1\n', (doc, n, count) => doc.remove(['a', count - 1 - n]), { lists: true }),
  ],
  'rolling back a renamed and edited key': [rollback, 400],
  'converting YAML to TOML': [conversion('yaml', 'toml', '# Note §\ns§:\n  host: a # b\n  # port: 1\n')],
  'converting TOML to YAML': [conversion('toml', 'yaml', '# Note §\n[s§]\nhost = "a" # b\n# port = 1\n\n')],
  '`to_map`': [operation('list:\n', ITEM, '{ op: to_map, path: list, key_field: name }')],
  '`to_list`': [operation('map:\n', '  # Note §\n  n§:\n    port: §\n', '{ op: to_list, path: map, key_field: name }')],
  '`split`': [operation('map:\n', '  k§: a,b # note\n', '{ op: split, path: "map.*", on: "," }')],
  '`replace`': [operation('list:\n', ITEM, '{ op: replace, path: "list[*].name", pattern: "^n", with: m }')],
  '`rename_keys`': [
    operation('list:\n', ITEM, '{ op: rename_keys, path: "list[*]", names: { name: id, port: listen } }'),
  ],
  '`uncomment`': [operation('map:\n', '  k§:\n    a: 1\n    # old: 1\n', '{ op: uncomment, path: "map.*.old" }')],
  '`remove_document`': [
    operation('', '---\nkind: old\nn: §\n---\nkind: new\n', '{ op: remove_document, when: "root.kind == \'old\'" }'),
    200,
  ],
  '`when`, reading `root`': [
    operation('on: 1\nlist:\n', ITEM, '{ op: set_value, path: "list[*].port", value: -1, when: "root.on == 1" }'),
  ],
  '`within`': [
    operation(
      'map:\n',
      '  k§: |\n    a = 1 # note\n',
      '{ op: rename_field, from: a, to: b, within: { path: "map.*", format: toml } }',
    ),
  ],
  'a rename in a template': [
    operation(
      'map:\n',
      '  {{- if .Values.k§ }}\n  k§:\n    a: {{ .Values.k§ }}\n  {{- end }}\n',
      '{ op: rename_field, from: "map.*.a", to: b }',
      'yaml-template',
    ),
    200,
  ],
};

/** `only` is a part of the names of the kinds to measure. */
export async function growth(only = '') {
  const rows = [];
  for (const [work, [taskOf, count = 500]] of Object.entries(WORK)) {
    if (!work.includes(only)) continue;
    const { small, large } = await compare({ small: taskOf(count), large: taskOf(10 * count) }, { least: 5 });
    rows.push({ work, entries: count, time: ms(small), 'ten times as many': ms(large), ratio: times(large / small) });
  }
  report('Growth by kind of work', rows);
}
