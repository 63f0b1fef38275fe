/** Ten times the work, for each kind of work: a file of N entries, and an edit of every one. */
import { compare, ms, report, times } from './measure.mjs';

const [SMALL, LARGE] = [500, 5000];

const each = (call) => (doc, count) => {
  for (let index = 0; index < count; index++) call(doc, index);
};
const convertTo = async (format) => {
  const { convert } = await import(`emend/${format}`);
  return (doc) => convert(doc).toString();
};

const ITEM = '  # Note N\n  - name: nN\n    port: N\n';

/** The format, what the file starts with, the entry that it repeats with `N` counting, and the work. */
const WORK = {
  'a set at each YAML anchor': ['yaml', '', 'kN: &aN 1\nrN: *aN\n', each((doc, n) => doc.set(`k${n}`, 2))],
  'a set of each tagged value': ['yaml', '', 'kN: !env VN\n', each((doc, n) => doc.set(`k${n}`, 'W'))],
  'a set at each HOCON target': ['hocon', '', 'kN = 1\nrN = ${kN}\n', each((doc, n) => doc.set(`k${n}`, 2))],
  'locate each key': ['toml', '', 'kN = 1\n', each((doc, n) => doc.locate(`k${n}`))],
  'add as many keys': ['toml', '', '# Note N\nkN = 1\n', each((doc, n) => doc.set(`new${n}`, 1))],
  'move each key among markers': [
    'yaml',
    '# BEGIN x\na: 1\nb: 1\n# END x\n',
    'kN: 1\n',
    (doc) => doc.move('*', 'to.*'),
  ],
  'rename each commented-out key': [
    'yaml',
    '',
    'kN:\n  a: 1\n  # old: 1\n',
    (doc) => doc.rename('*.old', 'new', { commented: true }),
  ],
  'a filter on all items': ['yaml', 'list:\n', ITEM, (doc) => doc.set('list[name^=n].port', 1)],
  'a key at any depth': ['yaml', 'list:\n', ITEM, (doc) => doc.rename('..port', 'listen')],
  'a view of each item': [
    'yaml',
    'list:\n',
    ITEM,
    (doc) => doc.select('list[*]').forEach((item) => item.rename('port', 'listen')),
  ],
  'copy and change all items': [
    'yaml',
    'list:\n',
    ITEM,
    (doc) => doc.update('list', (list) => list.map((item) => ({ ...item, port: -1 }))),
  ],
  'regroup all keys with edit': [
    'toml',
    '',
    '# Note N\nkN = "vN"\n',
    (doc) => doc.update([], (data) => ({ group: { ...data } })),
  ],
  '.env, rename each key': ['env', '', '# Note N\nKN=1\nRN=${KN}\n', each((doc, n) => doc.rename(`K${n}`, `NEW${n}`))],
  '.properties, rename each key': [
    'properties',
    '',
    '# Note N\nsN.host=a\n',
    each((doc, n) => doc.rename(`s${n}.host`, 'name')),
  ],
  'INI, rename each key': ['ini', '', '[sN]\n; Note\nhost = a\n\n', each((doc, n) => doc.rename(`s${n}.host`, 'name'))],
  'convert YAML to TOML': ['yaml', '', '# Note N\nsN:\n  host: a # b\n  # port: 1\n', await convertTo('toml')],
  'convert TOML to YAML': ['toml', '', '# Note N\n[sN]\nhost = "a" # b\n# port = 1\n\n', await convertTo('yaml')],
};

export async function growth() {
  const rows = [];
  for (const [work, [format, start, entry, edit]] of Object.entries(WORK)) {
    const { parse } = await import(`emend/${format}`);
    const runOn = (count) => {
      const text = start + Array.from({ length: count }, (_, index) => entry.replace(/N(?!ote)/g, index)).join('');
      return () => {
        const doc = parse(text);
        edit(doc, count);
        doc.toString();
      };
    };
    const { small, large } = await compare({ small: runOn(SMALL), large: runOn(LARGE) });
    rows.push({ work, [`${SMALL} entries`]: ms(small), [`${LARGE} entries`]: ms(large), ratio: times(large / small) });
  }
  report('Growth by kind of work', rows);
}
