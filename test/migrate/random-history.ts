/** A random migration of a text, random edits by its owner, and the rollback, all in memory. */
import { deepStrictEqual, ok } from 'node:assert';
import { without as lacking } from '../../src/document/basics/values.js';
import { editorOf } from '../../src/document/document.js';
import { downgrade } from '../../src/migrate/text/rollback/downgrade.js';
import { Project } from '../../src/migrate/text/project.js';
import { parseRecord, printRecord } from '../../src/migrate/text/rollback/undo-record.js';
import { upgrade } from '../../src/migrate/text/upgrade.js';
import { formats } from '../document/formats.js';
import { at, drawEdit, isMap, pathsIn, show } from '../document/random-edits.js';

export const VERSION_KEY = 'emend_version';

export function without(data, key) {
  return Object.fromEntries(Object.entries(data).filter(([name]) => name !== key));
}

/** Steps that draw their edits when they run, and note them in `calls`. */
export function randomMigrations(format, dice, steps, calls) {
  const up = (doc) => {
    for (let left = 1 + dice.below(3); left > 0; left--) {
      const drawn = drawEdit(dice, format, without(doc.toJS(), VERSION_KEY));
      const call = drawn && varied(dice, drawn);
      if (call && tryCall(doc, call))
        calls.push(Object.assign(drawn.call, { via: call === drawn.call ? '' : call[0] }));
    }
    // A step is free to print, and a failure to do so is no matter of the rollback's.
    doc.toString();
  };
  return Array.from({ length: steps }, (_, index) => ({ to: index + 1, up }));
}

/** Now and then the same edit is made through `edit`, reaches commented-out settings too, or copies. */
function varied(dice, { call, model }) {
  const [method, path, to, options] = call;
  const way = dice.below(8);
  if (way === 5 && !['commentOut', 'setComment'].includes(method)) return ['edit', model];
  if (way === 6 && ['rename', 'move'].includes(method)) return [method, path, to, { ...options, commented: true }];
  if (way === 7 && method === 'move' && to.length && path.some((key, level) => level < to.length && key !== to[level]))
    return ['copy', path, to, options];
  return call;
}

/** HOCON refuses an edit that would leave a concatenation with no meaning. */
function tryCall(doc, [method, ...rest]) {
  try {
    doc[method](...rest);
    return true;
  } catch (error) {
    if (error.reason?.includes('Cannot join')) return false;
    throw error;
  }
}

export class History {
  calls = [];
  private marks = 0;

  constructor(
    readonly format,
    readonly original,
    readonly dice,
  ) {}

  parse = (text) => formats[this.format].parse(text);
  dataOf = (text) => this.parse(text).toJS();
  private texts = (text) => ({ config: { text, format: { name: this.format } } });

  /** A word that is in no file, to follow an edit of the owner's by. */
  mark = () => `owner_${++this.marks}_`;

  async migrate(options = this.randomOptions()) {
    this.project = new Project(options);
    const { from, after, undo } = await upgrade(this.project, this.texts(this.original));
    Object.assign(this, { from, undo: parseRecord(printRecord({ steps: undo })).steps });
    this.text = this.migrated = after.config.text;
  }

  private randomOptions() {
    const migrations = randomMigrations(this.format, this.dice, 1 + this.dice.below(2), this.calls);
    return { migrations, versionKey: VERSION_KEY };
  }

  async rollback() {
    const { after } = await downgrade(this.project, this.texts(this.text), this.undo, { to: this.from });
    return (this.result = after.config.text);
  }

  pickPath(test) {
    const data = without(this.dataOf(this.text), this.project.versionKey[0]);
    return this.dice.pick([
      ...pathsIn(data)
        .filter((path) => test(at(data, path), path))
        .reverse(),
      undefined,
    ]);
  }

  call(...call) {
    const doc = this.parse(this.text);
    if (tryCall(doc, call)) this.text = doc.toString();
  }

  /** Types into a line, unless that breaks the file or makes `isMeant` of the new data false. */
  type(change, isMeant = (data) => show(data) === show(this.dataOf(this.text))) {
    const lines = this.text.split(/(?<=\n)/);
    const index = this.dice.below(lines.length);
    const [, bom, indent, rest, end] = /^(\uFEFF?)([ \t]*)([^]*?)(\r?\n|)$/.exec(lines[index]);
    const eol = this.text.includes('\r\n') ? '\r\n' : '\n';
    const text = lines.with(index, bom + change(indent, rest).replaceAll('\n', eol) + end).join('');
    try {
      const { documents } = this.parse(text);
      const others = (docs) => show(docs.slice(1).map((doc) => doc.toJS()));
      if (isMeant(documents[0].toJS()) && others(documents) === others(this.parse(this.text).documents))
        this.text = text;
    } catch (error) {
      if (error.code !== 'PARSE_ERROR') throw error;
    }
  }

  /** A comment or a blank line, through the API or typed. */
  annotate() {
    const comment = `${this.format === 'json' ? '//' : '#'} ${this.mark()}`;
    const path = this.pickPath((_, one) => one.length);
    const above = (path && this.parse(this.text).getComment(path)) ?? '';
    this.dice.pick([
      () => this.type((indent, rest) => `${indent}${comment}\n${indent}${rest}`),
      () => this.type((indent, rest) => (/#|\/[/*]/.test(rest) ? indent + rest : `${indent}${rest} ${comment}`)),
      () => this.type((indent, rest) => `\n${indent}${rest}`),
      () => path && this.call('setComment', path, `${above}\n${this.mark()}`.trim()),
    ])();
  }

  /** A new key, a new item or a new value, each of which is a mark. */
  write() {
    const mark = this.mark();
    const map = this.pickPath(isMap);
    const list = this.pickPath(Array.isArray);
    const scalar = this.pickPath((value) => typeof value !== 'object' && !isMark(value));
    const entry = { toml: `${mark} = 1`, yaml: `${mark}: 1`, json: `"${mark}": 1,`, hocon: `${mark} = 1` }[this.format];
    const isOneMoreKey = (data) => show(withoutAdditions(data)) === show(withoutAdditions(this.dataOf(this.text)));
    this.dice.pick([
      () => map && this.call('set', [...map, mark], 1, { comment: this.mark() }),
      () =>
        list && this.call('insert', list, this.dice.below(at(this.dataOf(this.text), list).length + 1), `${mark}item`),
      () => scalar && this.call('set', scalar, mark),
      () => this.type((indent, rest) => `${indent}${entry}\n${indent}${rest}`, isOneMoreKey),
    ])();
  }

  /** A tag or a substitution that changes no data. */
  decorate() {
    const mark = this.mark();
    const tagged = (indent, rest) => indent + rest.replace(/^((?:- )*[\w-]+: )(?=[a-z"'])/, `$1!${mark} `);
    const overridden = (indent, rest) =>
      indent + rest.replace(/^([\w.-]+) ?[=:].*/, (line, key) => `${line}\n${indent}${key} = \${?${mark}}`);
    const hidden = (indent, rest) => indent + rest.replace(/^[\w.-]+(?= ?[=:])/, `$& = ${mark}\n${indent}$&`);
    const included = (indent, rest) => `${indent}include "${mark}"\n${indent}${rest}`;
    const ways = { yaml: [tagged], hocon: [overridden, overridden, hidden, included] }[this.format];
    const old = this.text;
    for (let tries = 0; ways && tries < 4 && this.text === old; tries++) this.type(this.dice.pick(ways));
  }

  /** Runs `check`, and adds the whole story to its failure. */
  async telling(check) {
    try {
      return await check();
    } catch (error) {
      const calls = this.calls.map(
        (call) => `> ${call[0]}(${show(call.slice(1)).slice(1, -1)}) ${call.via && `by ${call.via}`}`,
      );
      const texts = ['original', 'migrated', 'text', 'result'].map((name) => `--- ${name}\n${this[name] ?? ''}`);
      throw new Error([error.message, ...calls, ...texts].join('\n'), { cause: error });
    }
  }

  /** Every mark of the owner's is still there, and so is each comment of the original that the owner did not remove. */
  checkNothingIsLost(remarks = /remark_\d+_/g) {
    const marks = this.text.match(/owner_\d+_/g) ?? [];
    const removed = (remark) => this.migrated.includes(remark) && !this.text.includes(remark);
    for (const word of [...marks, ...(this.original.match(remarks) ?? []).filter((one) => !removed(one))]) {
      ok(this.result.includes(word), `${word} was lost`);
    }
  }

  /** Each tag, substitution and include of the original is back, unless the owner's edit took it out. */
  checkMarks() {
    const marksIn = (text) =>
      editorOf(this.parse(text))
        .file.marksIn(text)
        .filter(({ kind }) => kind !== 'anchor' && kind !== 'alias')
        .map(({ text }) => text);
    const removed = lacking(marksIn(this.migrated), marksIn(this.text));
    deepStrictEqual(lacking(lacking(marksIn(this.original), removed), marksIn(this.result)), [], 'marks were lost');
  }

  /** The data are the original's, but for new maps that stay because an include or an override of the owner's is in them. */
  checkDataBesideMarks() {
    const [editor, original] = [editorOf(this.parse(this.result)), this.dataOf(this.original)];
    const isShell = (value) => isMap(value) && Object.values(value).every(isShell);
    const pruned = (value, path) => {
      if (Array.isArray(value)) return value.map((item, index) => pruned(item, [...path, index]));
      const isHolder = ([key, child]) =>
        isShell(child) &&
        at(original, [...path, key]) === undefined &&
        editor.marksAt([...path, key]).some(({ text }) => isMark(text));
      const entries = isMap(value) && Object.entries(value).filter((entry) => !isHolder(entry));
      return entries ? Object.fromEntries(entries.map(([key, child]) => [key, pruned(child, [...path, key])])) : value;
    };
    deepStrictEqual(pruned(this.dataOf(this.result), []), original);
  }

  /** Apart from the owner's marks, the data are the original's. */
  checkData() {
    const original = this.dataOf(this.original);
    deepStrictEqual(withoutMarks(withoutAdditions(this.dataOf(this.result), original), original), original);
  }
}

const isMark = (value) => typeof value === 'string' && value.includes('owner_');

/** Takes out the keys and items that the owner added. Given `original`, also the new maps that held only those. */
function withoutAdditions(data, original) {
  if (Array.isArray(data)) {
    const items = data.filter((item) => !(isMark(item) && item.endsWith('item')));
    return items.map((item, index) => withoutAdditions(item, original && (at(original, [index]) ?? {})));
  }
  if (!isMap(data)) return data;
  const entries = Object.entries(data).flatMap(([key, child]) => {
    const rest = withoutAdditions(child, original && (at(original, [key]) ?? {}));
    const heldOnlyMarks = original && at(original, [key]) === undefined && show(rest) === '{}' && show(child) !== '{}';
    if (original && at(original, [key]) === null && show(rest) === '{}' && show(child) !== '{}') return [[key, null]];
    return isMark(key) || heldOnlyMarks ? [] : [[key, rest]];
  });
  return Object.fromEntries(entries);
}

/** Puts the original scalar back for each that the owner overwrote. */
function withoutMarks(data, original) {
  if (isMark(data)) return original;
  if (Array.isArray(data)) return data.map((item, index) => withoutMarks(item, at(original, [index])));
  if (!isMap(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, child]) => [key, withoutMarks(child, at(original, [key]))]),
  );
}
