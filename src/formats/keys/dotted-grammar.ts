/** Reads a format whose keys are single words as if they nested at their dots. */
import { nestKeys, partsOf } from '../../document/basics/nest-keys.js';
import type { Grammar } from '../../document/tree/grammar.js';
import { type KeyText, type Span, isItem } from '../../document/tree/spans.js';
import { OWN_VALUES } from './own-values.js';

function splitKeys(span: Span): Span {
  const [key, ...rest] = span.keys as [KeyText, ...KeyText[]];
  const names = isItem(key.name) ? [] : partsOf(key.name);
  if (names.length < 2) return span;
  return {
    ...span,
    keys: [...names.map((name, at) => (at ? { name, lead: '', text: '' } : { ...key, name })), ...rest],
  };
}

export function withDottedKeys(base: Grammar): Grammar {
  return {
    ...base,
    merges: true,
    dottedKeys: true,
    impliedKeys: OWN_VALUES,
    read: (text) => base.read(text).map(nestKeys),
    readValue: (text) => nestKeys(base.readValue(text)),
    readLine(line) {
      const span = base.readLine(line);
      return span && splitKeys(span);
    },
    outline: (text, layout) => base.outline(text, layout).map(splitKeys),
  };
}
