import { readdirSync, readFileSync } from 'node:fs';
import { external, externalData } from '../external.js';
import { Dice } from './dice.js';

/** `[name, text]` of each real file of a format; none without the external data. */
export const corpus = (format) =>
  (externalData ? readdirSync(external('corpus', format)) : []).map((name) => [
    name,
    readFileSync(external('corpus', format, name), 'utf8'),
  ]);

/** The same choices for the same text. */
export function diceFor(seed) {
  let state = [...`${process.env.EMEND_SEED ?? ''}${seed}`].reduce(
    (hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0),
    7,
  );
  return new Dice(Array.from({ length: 2000 }, () => (state = Math.imul(state, 1103515245) + 12345) >>> 8));
}
