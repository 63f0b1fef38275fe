/** Files that Spring Boot parts into documents. No distribution packs its loader, so `documentsOf` follows its rules. */
import { expect, test } from 'vitest';
import * as properties from '../../src/formats/properties/index.js';
import * as toml from '../../src/formats/toml/index.js';
import * as yaml from '../../src/formats/yaml/index.js';
import { randomOf, rounds } from './random.js';

function documentsOf(text) {
  const documents = [{}];
  let markerAbove;
  for (const line of text.split(/\r?\n/)) {
    const marker = /^\s*([#!])/.exec(line)?.[1];
    const isEmpty = !Object.keys(documents.at(-1)).length;
    if (/^[#!]---\s*$/.test(line) && marker !== markerAbove) {
      if (!isEmpty) documents.push({});
      continue;
    }
    // A comment before a document's first key takes its start back.
    if (marker && isEmpty && documents.length > 1) documents.pop();
    markerAbove = marker;
    if (!marker && line.trim()) documents.at(-1)[line.split('=')[0].trim()] = line.split('=')[1];
  }
  return documents.filter((one) => Object.keys(one).length);
}

const ON = 'spring.config.activate.on-profile';
const PROFILES = `# Shared\na.x=0\n# why\nb=0\n#c=0\nd=0\n#---\ne=1\n\n# why\n${ON}=dev\na.x=1\n#a.y=1\n\n!---\n${ON}=prod\na.x=2\na.z=2\n`;
const BANNERS = '# Title\n#---\na.x=0\n#---\n# why\nb=0\n#c=0\n#---\nd=0\ne=0\n';

test('no edit joins or parts documents, or takes a value to another', () => {
  for (let seed = 0; seed < rounds(500); seed++) {
    const { pick, below } = randomOf(seed);
    const source = pick([PROFILES, PROFILES, BANNERS]).replaceAll('\n', pick(['\n', '\r\n']));
    const doc = properties.parse(source, { lists: !below(2) });
    const calls = [source];
    for (let step = 0; step < 3; step++) {
      const [key, fresh] = [pick(['a', 'a.x', 'a.z', 'b', 'c', 'd', 'e']), pick(['', 'a.', 'spring.']) + `n${step}`];
      const placement = pick([{}, {}, { position: 'first' }, { position: 'last' }, { after: 'e' }, { before: 'b' }]);
      const call = pick([
        ['set', fresh, '0', { comment: pick(['why', '']) }],
        ['setComment', pick([key, ON]), pick(['note', '---', null])],
        ['remove', key, { keepComments: !below(2) }],
        ['commentOut', key],
        ['uncomment', pick(['c', 'a.y'])],
        ['move', key, pick([fresh, key]), { ...placement, commented: !below(3) }],
        ['copy', key, fresh, placement],
      ]);
      calls.push(call);
      const label = JSON.stringify(calls);
      expect(() => (doc[call[0]](...call.slice(1)), doc.toString()), label).not.toThrow();
      const documents = documentsOf(doc.toString());
      const numberOf = (one) => ['', 'dev', 'prod'].indexOf(one[ON] ?? '');
      expect(documents.map(numberOf).join(''), label).toMatch(source.includes(ON) ? /^0?12$/ : /^0?$/);
      for (const one of documents)
        for (const [name, value] of Object.entries(one)) if (name !== ON) expect(value, label).toBe(`${numberOf(one)}`);
    }
  }
});

test('a value that several documents have is set in the last, with a warning', () => {
  const doc = properties.parse(PROFILES);
  doc.set('a.x', 9);
  expect(documentsOf(doc.toString()).map((one) => one['a.x'])).toEqual(['0', '1', '9']);
  expect(doc.changes[0].problems).toMatchObject([{ code: 'READ_DIFFERENTLY', path: ['a', 'x'] }]);
});

test('documents are converted one by one, or not at all', () => {
  const stream = yaml.convert(properties.parse(PROFILES));
  expect(stream.documents.map((one) => one.get('a.x'))).toEqual(['0', '1', '2']);
  expect(documentsOf(properties.convert(stream).toString())).toEqual(documentsOf(PROFILES));
  expect(() => toml.convert(properties.parse(PROFILES))).toThrow(/3 documents/);
});

test('comments neither void nor make a divider in a conversion', () => {
  const text = properties.convert(yaml.parse('a: 1\n#---\nb: 2\n# End\n---\n# For tests\nc: 3\n---\n')).toString();
  expect(documentsOf(text)).toEqual([{ a: '1', b: '2' }, { c: '3' }]);
  expect(text).toMatch(/# End[^]*# For tests/);
});
