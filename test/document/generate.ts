/** Valid files in every style that people write, with a distinct comment wherever one can stand. */

const KEYS = ['a', 'b', 'name', 'port', 'long_key', 'x-y', 'k9', 'two words', 'dot.ted', '__proto__'];

function keysFor(dice, most, least = 0) {
  const start = dice.below(KEYS.length);
  return Array.from(
    { length: least + dice.below(most - least + 1) },
    (_, index) => KEYS[(start + index * 3) % KEYS.length],
  );
}

const isBare = (key) => /^[\w-]+$/.test(key);

/** Lines of comments and blanks, to stand above an entry. */
function above(dice, indent, marker) {
  const line = () =>
    dice.pick([() => `${indent}${marker} ${dice.remark()}\n`, () => '\n', () => `${marker} ${dice.remark()}\n`])();
  return dice.oneIn(3) ? dice.some(3, line).join('') : '';
}

const beside = (dice, marker) => (dice.oneIn(4) ? `${dice.pick([' ', '   '])}${marker} ${dice.remark()}` : '');

/** Members between brackets: on one line, on a line each, or several to a line. */
function bracketed(dice, [open, close], indent, members, { marker, trailing, mayBreak = true, commas = true }) {
  const inner = indent + dice.pick(['  ', '    ']);
  const layout = mayBreak ? dice.pick(['line', 'spread', 'spread', 'packed']) : 'line';
  if (layout === 'line') {
    const pad = dice.pick(['', ' ']);
    return open + pad + members.map((member) => member(inner, false)).join(dice.pick([', ', ','])) + pad + close;
  }
  const comment = () => (marker ? beside(dice, marker) : '');
  let text = `${open}${comment()}\n`;
  members.forEach((member, index) => {
    const isLast = index === members.length - 1;
    const startsLine = text.endsWith('\n');
    const endsLine = isLast || layout === 'spread' || dice.oneIn(2);
    text += startsLine ? (marker ? above(dice, inner, marker) : '') + inner : ' ';
    text += member(inner, true) + ((isLast ? trailing && dice.oneIn(2) : commas || !endsLine) ? ',' : '');
    if (endsLine) text += `${comment()}\n`;
  });
  return text + (marker ? above(dice, inner, marker) : '') + indent + close;
}

function toml(dice) {
  const key = (name) => (isBare(name) && !dice.oneIn(8) ? name : dice.pick([`"${name}"`, `'${name}'`]));
  const equals = dice.pick([' = ', '=', '   = ']);
  const scalar = () =>
    dice.pick([
      '1',
      '"text"',
      "'lit'",
      'true',
      '2.50',
      '0xFF',
      '1_000',
      '"a # b"',
      '"""\ntwo\n  lines"""',
      '1979-05-27',
      '9007199254740993',
    ]);
  const value = (indent, depth) => {
    const kind = depth > 2 ? 0 : dice.below(5);
    if (kind < 3) return scalar();
    if (kind === 3)
      return bracketed(
        dice,
        '[]',
        indent,
        dice.some(3, () => (inner) => value(inner, depth + 1)),
        { marker: '#', trailing: true },
      );
    const pairs = keysFor(dice, 3).map(
      (name) => (inner) => key(name) + (dice.oneIn(5) ? '.sub' : '') + equals + value(inner, depth + 1),
    );
    return bracketed(dice, '{}', indent, pairs, { mayBreak: false });
  };
  const table = (path, depth) => {
    const indent = dice.pick(['', '', '  ']);
    const pair = (name) =>
      `${above(dice, indent, '#')}${indent}${name}${equals}${value(indent, depth)}${beside(dice, '#')}\n`;
    const header = (brackets, names) =>
      `${dice.pick(['\n', ''])}${above(dice, '', '#')}${brackets.replace('*', names.join('.'))}${beside(dice, '#')}\n`;
    let [pairs, tables] = ['', ''];
    for (const name of keysFor(dice, 4, depth ? 0 : 1)) {
      const names = [...path, key(name)];
      const form = depth > 2 ? 0 : dice.below(7);
      if (form < 3) pairs += pair(key(name));
      else if (form === 3)
        pairs += keysFor(dice, 2, 1)
          .map((inner) => pair(`${key(name)}.${key(inner)}`))
          .join('');
      else if (form === 4) tables += header('[*]', names) + table(names, depth + 1);
      else if (form === 5) tables += header('[*]', [...names, 'sub']) + table([...names, 'sub'], depth + 1);
      else tables += [0, ...dice.some(2, () => 0)].map(() => header('[[*]]', names) + table(names, depth + 1)).join('');
    }
    return pairs + tables;
  };
  return table([], 0) + above(dice, '', '#');
}

function yaml(dice, linked) {
  const anchors = [];
  let count = 0;
  const key = (name) => (dice.oneIn(8) ? dice.pick([`"${name}"`, `'${name}'`]) : name);
  const scalar = () =>
    dice.pick(['1', 'text', '"a # b"', "'it''s'", 'true', '2.50', '0xFF', '~', 'off', '!secret key', 'http://x/#y']);
  /** `write` gives a value's text, and is handed its props. */
  const linking = (kind, write) => {
    if (linked && anchors.length && dice.oneIn(6)) return { alias: `*${dice.pick(anchors).name} ` };
    const name = linked && dice.oneIn(4) ? `n${dice.oneIn(9) && count ? count : ++count}` : '';
    const stale = anchors.findIndex((anchor) => anchor.name === name);
    if (stale >= 0) anchors.splice(stale, 1);
    const at = count;
    const text = write(name && `&${name} `);
    if (name && !text.includes(`&${name} `, text.indexOf(`&${name} `) + 1) && at) anchors.push({ name, kind });
    return { text };
  };
  const flow = (indent, depth, mayBreak = true, kind = depth > 3 ? 0 : dice.below(4)) => {
    const { alias, text } = linking(['scalar', 'scalar', 'list', 'map'][kind], (props) => {
      if (kind < 2) return props + scalar();
      const item = (inner, breaks) => flow(inner, depth + 1, breaks);
      const members =
        kind === 2
          ? dice.some(3, () => item)
          : keysFor(dice, 3).map(
              (name) =>
                (...place) =>
                  `${key(name)}: ${item(...place)}`,
            );
      return (
        props + bracketed(dice, kind === 2 ? '[]' : '{}', indent, members, { marker: '#', trailing: true, mayBreak })
      );
    });
    return alias ?? text;
  };
  /** What follows a `:` or a `-`. */
  const value = (indent, depth, isItem) => {
    const inner = indent + dice.pick(['  ', '    ', ' ']);
    const form = dice.below(depth > 2 ? 5 : 9);
    if (form < 2) return ` ${flow(indent + dice.pick([' ', ' ', '']), depth + 1)}${beside(dice, '#')}\n`;
    if (form === 2)
      return dice.pick([
        () => `${beside(dice, '#')}\n`,
        () => `${beside(dice, '#')}\n${inner}${scalar()}\n`,
        () => ` two\n${inner}lines\n`,
      ])();
    if (form === 3)
      return ` ${dice.pick(['|', '>', '|-', '>-', '|+'])}${beside(dice, '#')}\n${inner}one\n${dice.pick(['', '\n', `${inner}  # text\n`])}${inner}two\n`;
    if (form === 4) return ` ${scalar()}\n${dice.oneIn(2) ? `${inner}# ${dice.remark()}\n` : ''}`;
    const isList = form > 6;
    const { alias, text } = linking(isList ? 'list' : 'map', (props) => {
      const block = isList ? list : map;
      if (isItem && !props && !dice.oneIn(4)) return ` ${block(`${indent}  `, depth + 1, true).trimStart()}`;
      return `${props && ` ${props}`}${beside(dice, '#')}\n${block(isList && !isItem && dice.oneIn(2) ? indent : inner, depth + 1)}`;
    });
    return text ?? ` ${alias}\n`;
  };
  const lines = (indent, isCompact, index) => (isCompact && !index ? '' : above(dice, indent, '#')) + indent;
  const list = (indent, depth, isCompact) =>
    [0, ...dice.some(2, () => 0)]
      .map((_, index) => `${lines(indent, isCompact, index)}-${value(indent, depth, true)}`)
      .join('');
  const map = (indent, depth, isCompact) => {
    const maps = anchors.filter(({ kind }) => kind === 'map').map(({ name }) => `*${name} `);
    const merge =
      maps.length && dice.oneIn(2)
        ? `${indent}<<: ${dice.oneIn(4) ? `[${maps.join(', ')}]` : dice.pick(maps)}${beside(dice, '#')}\n`
        : '';
    const entry = (name, index) => `${lines(indent, isCompact, index)}${key(name)}:${value(indent, depth, false)}`;
    return (
      merge +
      keysFor(dice, depth ? 3 : 5, 1)
        .map(entry)
        .join('')
    );
  };
  return (
    dice.pick(['', '', '---\n', `# ${dice.remark()}\n---\n`]) +
    map('', 0) +
    above(dice, '', '#') +
    dice.pick(['', '', '...\n', '---\nnext: 1\n'])
  );
}

function json(dice) {
  const dialect = dice.pick(['jsonc', 'jsonc', 'json5', 'strict']);
  const style = { marker: dialect === 'strict' ? '' : '//', trailing: dialect !== 'strict' };
  const block = () => (style.marker && dice.oneIn(12) ? `/* ${dice.remark()} */ ` : '');
  const key = (name) => (dialect === 'json5' && /^\w+$/.test(name) ? name : `"${name}"`);
  const colon = dice.pick([': ', ':', ' : ']);
  const value = (indent, depth, kind = depth > 3 ? 0 : dice.below(4)) => {
    if (kind < 2)
      return dice.pick([
        '1',
        '"text"',
        '"a // b"',
        'true',
        'null',
        '2.50',
        '12345678901234567890',
        ...(dialect === 'json5' ? ["'x'", '0xFF'] : []),
      ]);
    const item = (inner) => block() + value(inner, depth + 1);
    const names = keysFor(dice, 4, depth ? 0 : 1);
    const members =
      kind === 2
        ? dice.some(3, () => item)
        : [...names, ...(dice.oneIn(9) ? names.slice(0, 1) : [])].map(
            (name) => (inner) => block() + key(name) + colon + item(inner),
          );
    return bracketed(dice, kind === 2 ? '[]' : '{}', indent, members, style);
  };
  const lines = () => (style.marker ? above(dice, '', '//') : '');
  return `${lines()}${value('', 0, 3)}\n${lines()}`;
}

function hocon(dice, linked) {
  const marker = dice.pick(['#', '//']);
  const style = { marker, trailing: true, commas: dice.oneIn(3) };
  const sign = dice.pick([' = ', ': ', '=']);
  const key = (name) => (isBare(name) && !dice.oneIn(8) ? name : `"${name}"`);
  /** Top-level keys that are complete, and so can be referred to with no cycle. */
  const known = { scalar: [], list: [], map: [] };
  const reference = (kind) => (linked && known[kind].length && dice.oneIn(3) ? `\${${dice.pick(known[kind])}}` : '');
  const value = (indent, depth, kind) => {
    const other = reference(kind);
    if (other && dice.oneIn(2)) return other;
    if (kind === 'scalar')
      return (
        other + dice.pick(['"text"', '1', 'bare', '30 seconds', 'true', 'null', '2.50', '"a # b"', '"""two\n lines"""'])
      );
    const members =
      kind === 'list'
        ? dice.some(3, () => (inner) => value(inner, depth + 1, kindAt(depth + 1), true))
        : fields(depth + 1);
    return (other && `${other} `) + bracketed(dice, kind === 'list' ? '[]' : '{}', indent, members, style);
  };
  const kindAt = (depth) => (depth > 2 ? 'scalar' : dice.pick(['scalar', 'scalar', 'list', 'map']));
  const fields = (depth) =>
    keysFor(dice, depth ? 3 : 5, depth ? 0 : 1).flatMap((name) => {
      const kind = kindAt(depth);
      const field = (path, fieldKind) => (indent) => {
        const text = value(indent, depth, fieldKind);
        return path + (text[0] === '{' && dice.oneIn(2) ? ' ' : sign) + text;
      };
      const definitions = [field(key(name), dice.oneIn(9) ? 'scalar' : kind), field(key(name), kind)].slice(
        dice.oneIn(4) ? 0 : 1,
      );
      if (kind === 'map' && dice.oneIn(2))
        definitions.splice(dice.below(2), dice.below(2), field(`${key(name)}.${key(dice.pick(KEYS))}`, 'scalar'));
      if (kind === 'list' && !depth && dice.oneIn(2))
        definitions.push(() => `${key(name)} += ${dice.pick(['1', '{ a = 1 }', '${?UNSET}'])}`);
      if (kind === 'scalar' && dice.oneIn(5)) definitions.push(() => `${key(name)}${sign}\${?UNSET}`);
      const last = definitions.pop();
      const isPure = !definitions.length;
      return [...definitions, (indent) => [last(indent), !depth && isPure && known[kind].push(`"${name}"`)][0]];
    });
  if (dice.oneIn(6)) return `${bracketed(dice, '{}', '', fields(0), style)}\n`;
  const include = dice.oneIn(6) ? 'include "other.conf"\n' : '';
  return (
    include +
    fields(0)
      .map((field) => `${above(dice, '', marker)}${field('')}${beside(dice, marker)}\n`)
      .join('') +
    above(dice, '', marker)
  );
}

/** With `linked`, YAML has anchors and HOCON has substitutions. */
export function generate(format, dice, linked = false) {
  const saved = dice.pick([
    (text) => text,
    (text) => text,
    (text) => text.replaceAll('\n', '\r\n'),
    (text) => `\uFEFF${text.replace(/(?<!\n)\n$/, '')}`,
  ]);
  return saved({ toml, yaml, json, hocon }[format](dice, linked));
}
