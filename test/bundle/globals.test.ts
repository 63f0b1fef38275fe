/** The stand-ins that a module has for its host's globals agree with Node's own. */
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

vi.stubGlobal('Intl', undefined);
const own = await import('../../src/bundle/runtime/globals.js');
vi.unstubAllGlobals();

const settings = { seed: 23, numRuns: 500 };

test('TextEncoder, also on halves of a surrogate pair', () => {
  const texts = fc.string({ unit: fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('%', '\uD83D', '\uDE00')) });
  fc.assert(
    fc.property(
      texts,
      (text) => void expect(new own.TextEncoder().encode(text)).toEqual(new TextEncoder().encode(text)),
    ),
    settings,
  );
});

test('TextDecoder, also on bytes that are no UTF-8', () => {
  const bytes = fc.uint8Array({ min: 0x70, max: 0xf8, maxLength: 20 });
  fc.assert(
    fc.property(
      bytes,
      (given) => void expect(new own.TextDecoder().decode(given)).toBe(new TextDecoder().decode(given)),
    ),
    settings,
  );
  expect(() => new own.TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.of(0xe9))).toThrow(TypeError);
});

test.for(['e\u0301a', '👩‍👩‍👧👍🏽', '🇸🇪🇩🇰', '1\uFE0F\u20E3日本', '\u1112\u1161\u11AB글', 'ｶﾞ', 'a\u200Db'])(
  'the segments of %s',
  (text) => {
    const segmentsBy = ({ Segmenter }) => [...new Segmenter().segment(text)].map(({ segment }) => segment);
    expect(own.Intl).not.toBe(Intl);
    expect(segmentsBy(own.Intl)).toEqual(segmentsBy(Intl));
  },
);
