/** Seeded HOCON texts, for comparing with the reference implementation and for breaking. */

export function seeded(seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pick = (choices) => choices[below(choices.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  return { below, pick, some };
}

const KEYS = ['a', 'b', 'c', 'a.b', '"a.b"', 'x y', '""', '1.5', 'true', 'é', 'a."b c".d', '__proto__', 'a . b', 'x-1'];
const SCALARS = [
  ...['1', '-7', '007', '1.50', '1e3', '2E+2', '1.', '-.5', '.5', '-', '1.2.3', '9007199254740993', '10s', '5 MiB'],
  ...['true', 'false', 'null', 'truer', 'null x', 'on', '/usr/bin', "it's", 'a\u00a0b', '😀', 'include', '(x)'],
  ...['""', '"q"', '"# no // comment"', '"\\u00e9\\n\\"\\/"', '"${a}"', '"""a\n "b"\\"""', '"""q"""""', '""""""'],
];
const INCLUDES = ['include "none"', 'include file( "none.conf" )', 'include\n classpath("none")'];

/** Every spelling that the syntax has, without substitutions. */
export function syntaxSample({ below, pick, some }) {
  const space = () => pick(['', ' ', ' ', '\t', '\u2003']);
  const gap = () => pick(['', ' ', ' ', '\n', ' # note\n', '// "note\r\n']);
  const comma = () => pick([',', ', ', '\n', '\r\n', ',\n', '\n,', ' # note\n\n']);
  const sequence = (make) =>
    gap() + some(4, make).reduce((text, next) => (text ? text + comma() : '') + next, '') + gap();
  const repeated = (make) => (below(5) ? make() : `${make()}${space() || ' '}${make()}`);
  const block = (depth) => `{${sequence(() => member(depth + 1))}}`;
  const value = (depth) => {
    const kind = depth > 2 ? 0 : below(4);
    if (kind < 2) return repeated(() => pick(SCALARS));
    return kind === 2 ? repeated(() => block(depth)) : repeated(() => `[${sequence(() => value(depth + 1))}]`);
  };
  const member = (depth) => {
    if (!below(20)) return pick(INCLUDES);
    if (depth < 3 && !below(4)) return pick(KEYS) + gap() + block(depth);
    return pick(KEYS) + gap() + pick(['=', ':']) + gap() + value(depth);
  };
  const members = sequence(() => member(0));
  return pick(['', '', '', '\uFEFF']) + (below(4) ? members : `${gap()}{${members}}${gap()}`);
}

const SECTIONS = ['p', 'q', 'r', 's'];

/**
 * Sections that inherit, override and append. A key's first letter gives its type, and a section refers only to
 * those before it in SECTIONS, wherever they stand in the text, so that most samples have one right answer.
 */
export function substitutionSample({ below, pick, some }) {
  const substituted = new Set();
  const statement = () => {
    const rank = below(SECTIONS.length);
    const section = SECTIONS[rank];
    const other = (suffix) => `\${${pick(['', '', '?'])}${rank ? SECTIONS[below(rank)] : 'base'}${suffix}}`;
    const text = () => pick([`${below(9)}`, '1.0', 'w', '"v "', 'null', other('.t'), `${other('.t')} x`, '${?none}']);
    const plain = [
      () => `t = ${text()}`,
      () => `t${below(2)} = ${text()}`,
      () => `l = [${some(2, text)}]`,
      () => `l = ${other('.l')} [${text()}]`,
      () => `o.t${below(2)} = ${text()}`,
      () => `o = ${pick([other('.o'), other(''), 'null', `${other('.o')} { t = ${text()} }`])}`,
    ];
    const selfReferring = [
      () => `t = \${?${section}.t}-${below(9)}`,
      () => `l += ${text()}`,
      () => `l = [0] \${?${section}.l}`,
    ];
    // The reference loses a key's earlier value once its section was substituted; see reference.test.ts.
    const field = () => pick(substituted.has(section) ? plain : [...plain, ...selfReferring])();
    if (below(2)) return below(2) ? `${section}.${field()}` : `${section} { ${some(3, field).join(', ')} }`;
    substituted.add(section);
    const block = `{ ${pick([...plain, ...selfReferring])()} }`;
    return `${section} = ${pick([other(''), `${other('')} ${block}`, `${block} ${other('')}`, `\${?${section}} ${block}`])}`;
  };
  const start = ['base', ...SECTIONS].map((name) => `${name} { t = ${name}, l = [${name}], o.t = ${name} }`);
  return [...start, statement(), ...some(4, statement)].join('\n');
}

const SPLINTERS = [...'{}[]",:=#$.+\\\n -1e', '${', '${?', '${a}', '+=', '"""', '//', 'include ', '\0', '\r', '\uFEFF'];

/** Deletes, inserts or repeats a little text, up to three times. */
export function mutate(text, { below, pick }) {
  for (let left = 1 + below(3); left > 0; left--) {
    const [at, from] = [below(text.length + 1), below(text.length + 1)];
    const inserted = pick(['', pick(SPLINTERS), pick(SPLINTERS), text.slice(from, from + below(12))]);
    text = text.slice(0, at) + inserted + text.slice(at + below(3));
  }
  return text.toWellFormed();
}
