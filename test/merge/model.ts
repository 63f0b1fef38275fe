/** A default file as plain objects, what releases and owners do to it, and how each format spells it. */

/** A setting is `{ key, value, about, inline, isOff }`. Its value, and each comment, occurs nowhere else. */
export function defaults(dice) {
  let count = 0;
  const fresh = {
    value: (like) => {
      const kind = like === undefined ? dice.pick(['number', 'string']) : typeof like;
      return kind === 'number' ? 100 + ++count : `text${++count}`;
    },
    comment: () => `${dice.pick(['Says how', 'Ask before', 'Turns on'])} remark_${++count}_ works.`,
    setting: () => ({
      key: `${dice.pick(['port', 'wait', 'name', 'mode'])}${++count}`,
      value: fresh.value(undefined),
      about: dice.oneIn(4) ? undefined : fresh.comment(),
      isOff: dice.oneIn(4),
    }),
  };
  // The first setting of each section stays as it is, so that no section is ever empty.
  const sections = ['server', 'log'].map((name) => ({
    name,
    settings: [
      { key: `${name}id`, value: fresh.value(0) },
      ...Array.from({ length: 2 + dice.below(3) }, fresh.setting),
    ],
  }));
  return { file: { sections, isSpaced: dice.oneIn(2), indent: '  ', eol: '\n' }, fresh };
}

/** Each changes `one`, which is `settings[at]`. */
export const RELEASE = {
  reword: ({ one, fresh }) => (one.about = fresh.comment()),
  change: ({ one, fresh }) => (one.value = fresh.value(one.value)),
  add: ({ settings, at, fresh }) => settings.splice(at + 1, 0, fresh.setting()),
  drop: ({ settings, at }) => settings.splice(at, 1),
  reorder: ({ settings, at }) => settings.splice(at > 1 ? 1 : settings.length, 0, ...settings.splice(at, 1)),
  regroup: ({ file }) => file.sections.reverse(),
  toggle: ({ one }) => (one.isOff = !one.isOff),
};

export const OWNER = {
  change: ({ one, fresh }) => Object.assign(one, { value: fresh.value(one.value), isOff: false }),
  reword: ({ one, fresh }) => (one.about = fresh.comment()),
  add: ({ settings, at, fresh }) => settings.splice(at + 1, 0, { ...fresh.setting(), isOff: false }),
  delete: RELEASE.drop,
  toggle: RELEASE.toggle,
  reorder: RELEASE.reorder,
  requote: ({ one }) => (one.isRequoted = true),
  reindent: ({ file }) => (file.indent = '    '),
  crlf: ({ file }) => (file.eol = '\r\n'),
};

export function changed(original, moves, names, dice, fresh) {
  const file = structuredClone(original);
  for (const name of names) {
    const { settings } = dice.pick(file.sections);
    if (settings.length < 2) continue;
    const at = 1 + dice.below(settings.length - 1);
    moves[name]({ file, settings, at, one: settings[at], fresh });
  }
  return file;
}

const quoted = (usual, other) => (one) =>
  typeof one.value === 'number' ? one.value : (one.isRequoted ? other : usual).replace('_', one.value);
const [bare, double] = [quoted('_', '"_"'), quoted('"_"', "'_'")];

const SPELLINGS = {
  yaml: { open: (name) => `${name}:`, isIndented: true, line: (one) => `${one.key}: ${bare(one)}` },
  toml: { open: (name) => `[${name}]`, line: (one) => `${one.key} = ${double(one)}` },
  ini: { open: (name) => `[${name}]`, line: (one) => `${one.key} = ${one.value}` },
  hocon: { open: (name) => `${name} {`, close: '}', isIndented: true, line: (one) => `${one.key} = ${bare(one)}` },
  json: {
    mark: '//',
    open: (name) => `"${name}": {`,
    close: '},',
    isIndented: true,
    line: (one) => `"${one.key}": ${JSON.stringify(one.value)},`,
  },
  env: { line: (one, name) => `${name}_${one.key}=${bare(one)}` },
  properties: { line: (one, name) => `${name}.${one.key}=${one.value}` },
};
export const FORMATS = Object.keys(SPELLINGS);

export function print({ sections, isSpaced, indent, eol }, format) {
  const { mark = '#', open, close, isIndented, line } = SPELLINGS[format];
  const indented = (text) => text.replace(/^(?=.)/gm, indent);
  const parts = sections.map(({ name, settings }) => {
    const body = settings
      .map((one) => `${one.about ? `${mark} ${one.about}\n` : ''}${one.isOff ? `${mark} ` : ''}${line(one, name)}\n`)
      .join(isSpaced ? '\n' : '');
    return (open ? `${open(name)}\n` : '') + (isIndented ? indented(body) : body) + (close ? `${close}\n` : '');
  });
  return (format === 'json' ? `{\n${indented(parts.join('\n'))}}\n` : parts.join('\n')).replaceAll('\n', eol);
}
