import { deepStrictEqual, ok } from 'node:assert';
import { parseAllDocuments } from 'yaml';
import { formats } from './formats.js';
import { at, drawEdit, show, withoutLapsed } from './random-edits.js';

/**
 * Makes a run of edits to one document, and checks each against a plain model and each comment against the reports.
 * Where values are `linked`, an edit may reach other paths too, so the model holds for the edited path alone.
 */
export function editRandomly(format, text, dice, count, linked) {
  const { parse } = formats[format];
  const doc = parse(text);
  const calls = [];
  try {
    for (let made = 0; made < count; made++) {
      const model = doc.toJS();
      const edit = drawEdit(dice, format, model);
      if (!edit) continue;
      const [method, ...rest] = edit.call;
      calls.push(edit.call);
      try {
        doc[method](...rest);
      } catch (error) {
        if (linked && error.reason?.includes('Cannot join')) continue;
        throw error;
      }
      edit.model(model);
      const data = parse(doc.toString()).toJS();
      deepStrictEqual(doc.toJS(), data);
      if (!linked) deepStrictEqual(data, format === 'toml' || format === 'hocon' ? withoutLapsed(model, data) : model);
      else if (method === 'set') deepStrictEqual(at(data, rest[0]), rest[1]);
      else if (method === 'remove' && typeof rest[0].at(-1) === 'string') deepStrictEqual(at(data, rest[0]), undefined);
    }
    const output = doc.toString();
    const accounted = output + doc.changes.flatMap((change) => change.droppedComments).join();
    for (const remark of text.match(/remark_\d+_/g) ?? []) ok(accounted.includes(remark), `${remark} vanished`);
    if (/\r\n/.test(text) && !/(?<!\r)\n/.test(text)) ok(!/(?<!\r)\n/.test(output), 'a line end is not CRLF');
    if (format === 'json' && isStrictJson(text)) ok(isStrictJson(output), 'the JSON is no longer strict');
    if (format === 'yaml') deepStrictEqual(yamlErrors(output).slice(yamlErrors(text).length), []);
    return output;
  } catch (error) {
    const lines = calls.map(([method, ...rest]) => `> ${method}(${show(rest).slice(1, -1)})`);
    throw Object.assign(new Error(`${error.message}\n${lines.join('\n')}\n--- before\n${text.slice(0, 2000)}`), {
      calls,
      cause: error,
    });
  }
}

const yamlErrors = (text) =>
  parseAllDocuments(text, { uniqueKeys: false })
    .flatMap(({ errors }) => errors.map(({ message }) => message))
    .filter((message) => !/^Comments must be separated.* column 1:/.test(message));

function isStrictJson(text) {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '')) !== undefined;
  } catch {
    return false;
  }
}
