/** The switches of `Reading` as settings files spell them: `dottedKeys` is `dotted_keys`. */
import { READING_RULES, type Reading } from '../../formats/reading.js';

const SWITCHES = Object.keys(READING_RULES) as (keyof Reading)[];

const keyOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

export const READING_KEYS = SWITCHES.map(keyOf);

/** The switches that a settings file gives, on or off. Its values have been checked. */
export const readingIn = (settings: Readonly<Record<string, unknown>>): Reading =>
  Object.fromEntries(SWITCHES.filter((name) => keyOf(name) in settings).map((name) => [name, settings[keyOf(name)]]));

/** The keys of the switches that are on. */
export const keysOfReading = (reading: Reading): string[] => SWITCHES.filter((name) => reading[name]).map(keyOf);
