/** The switches that say how a file is read, whatever its format. A format ignores those that are not for it. */
import { FLAG, type Rules } from '../document/basics/options.js';

export interface Reading {
  /** Whether the keys of YAML and JSON nest at their dots. */
  dottedKeys?: boolean | undefined;
  /** Whether repeated INI sections, `a[0]` in .properties and Python values of one item per line are lists. */
  lists?: boolean | undefined;
  /** Whether YAML is a Go or Jinja template. */
  template?: boolean | undefined;
}

export const READING_RULES: Rules<Reading> = { dottedKeys: FLAG, lists: FLAG, template: FLAG };

/** Only the switches among `options`, and only those that are on. */
export const readingOf = ({ dottedKeys, lists, template }: Reading): Reading => ({
  ...(dottedKeys && { dottedKeys }),
  ...(lists && { lists }),
  ...(template && { template }),
});
