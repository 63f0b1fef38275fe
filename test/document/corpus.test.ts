import { describe, expect, test } from 'vitest';
import { externalData } from '../external.js';
import { corpus, diceFor } from './corpus.js';
import { editRandomly } from './edit-randomly.js';
import { formats } from './formats.js';
import { at, isMap, pathsIn } from './random-edits.js';

describe.skipIf(!externalData).each(Object.keys(formats))('real %s files', (format) => {
  const { parse } = formats[format];
  const isLinked = (text) =>
    format === 'yaml' ? /[:-] +[&*]\w/.test(text) : format === 'hocon' && text.includes('${');

  test.each(corpus(format))('%s takes a run of edits', (name, text) => {
    expect(parse(text).toString()).toBe(text);
    editRandomly(format, text, diceFor(name), 6, isLinked(text));
  });

  test.each(corpus(format))('%s gets removed entries back from syncDefaults, with their comments', (name, text) => {
    const [original, doc, dice] = [parse(text), parse(text), diceFor(name)];
    const data = original.toJS();
    // Lists are merged whole, and a setting that the file also has as a comment counts as switched off.
    const isRetired = (key) => new RegExp(`(?:#|//)\\W*(?:[\\w.-]*\\.)?${key.replace(/\W/g, '\\$&')}\\b`).test(text);
    const paths = pathsIn(data).filter(
      (path) => path.length && path.every((key) => typeof key === 'string') && !isRetired(path.at(-1)),
    );
    for (let count = 0; count < 4 && paths.length; count++) {
      const path = dice.pick(paths);
      const isShared = isLinked(text) && /[&*$]|<</.test(text) && (isMap(at(data, path)) || path.length > 1);
      if (!isShared && doc.keys(path.slice(0, -1)).length > 1) doc.remove(path);
    }
    const dropped = doc.changes.flatMap((change) => change.droppedComments);

    const thinned = parse(doc.toString(), { dialect: 'jsonc' });
    expect(thinned.syncDefaults(original).added.length > 0).toBe(doc.changes.length > 0);
    const restored = thinned.toString();
    expect(parse(restored).toJS()).toEqual(data);
    const words = (comment) => comment.replace(/\s+/g, ' ').trim();
    for (const comment of dropped) expect(words(restored)).toContain(words(comment));

    const again = parse(restored);
    again.syncDefaults(original);
    expect(again.toString()).toBe(restored);
  });
});
