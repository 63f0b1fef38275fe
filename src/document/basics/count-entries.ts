/**
 * About how many entries a text in any format has, from its punctuation alone: a parser would run out of memory before
 * it could tell. Commas and brackets within strings and comments count too. A blank line or a `#` line counts as `triviaWeight`.
 */
export function countEntries(text: string, triviaWeight: number): number {
  let [count, dots] = [0, 0];
  // What the line has had so far, and what the last character but for spaces would start if anything followed it.
  let [isEmpty, isComment, isInValue, opens] = [true, false, false, true];
  const endStretch = (): void => {
    // Each dot of a key implies a map and its entry.
    if (!isInValue) count += 2 * dots;
    [dots, isInValue] = [0, false];
  };
  for (let at = 0; at < text.length; at++) {
    const char = text[at]!;
    if (char === ' ' || char === '\t' || (char === '\r' && text[at + 1] === '\n')) continue;
    if (char === '\n' || char === '\r') {
      if (isEmpty || isComment) count += triviaWeight;
      endStretch();
      [isEmpty, isComment, opens] = [true, false, true];
      continue;
    }
    if (isEmpty && char === '#') [isComment, opens] = [true, false];
    // A document costs several times as much as an entry.
    if (isEmpty && char === '-' && text.startsWith('---', at)) count += 3;
    if (opens && char !== ']' && char !== '}') count++;
    isEmpty = opens = false;
    if (char === '\\' && text[at + 1] !== '\n') at++;
    else if (char === '.') dots += Number(!isComment);
    else if (char === ',' || char === '[' || char === '{' || char === ']' || char === '=' || char === ':') {
      const wasInValue: boolean = isInValue && char === ']';
      isInValue &&= char === ',';
      endStretch();
      isInValue = wasInValue || char === '=' || char === ':';
      opens = char === ',' || char === '[' || char === '{';
    } else if (char === '-' || char === '?')
      opens = !isInValue && /^ +(?:[-?] |[^\n:]{1,80}:)/.test(text.slice(at + 1, at + 90));
    else if (char === '/' && text[at + 1] === '*') count += triviaWeight;
  }
  endStretch();
  return count;
}
