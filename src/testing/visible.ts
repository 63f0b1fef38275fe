/** Texts and diffs for the eye: whatever could differ unseen gets a sign. */

export type Paint = (style: 'red' | 'green' | 'yellow' | 'cyan' | 'dim' | 'bold', text: string) => string;

const SIGNS: Record<string, string> = { ' ': '·', '\t': '→', '\r': '␍', '\uFEFF': '<BOM>' };

const signOf = (character: string): string =>
  SIGNS[character] ?? `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}>`;

/** Marks spaces at the end of the line, and every other character that is invisible. */
export function visibleLine(line: string): string {
  const length = line.trimEnd().length;
  return line.replace(/[\s\p{Cc}\p{Cf}]/gu, (character, at: number) =>
    character === ' ' && at < length ? character : signOf(character),
  );
}

const withoutSpace = (line: string): string => line.slice(1).replace(/\s/g, '');

/** Takes the diff of one file or of several. */
export function visibleDiff(diff: string, paint: Paint): string[] {
  const lines = diff
    .replace(/^--- (.*)\n\+\+\+ \1\n/gm, '=$1\n')
    .split('\n')
    .slice(0, -1);
  const bareLines = (mark: string) => new Set(lines.filter((line) => line[0] === mark).map(withoutSpace));
  const [removed, added] = [bareLines('-'), bareLines('+')];
  return lines.map((line) => {
    const [mark, text] = [line[0]!, visibleLine(line.slice(1))];
    if (mark === '=') return paint('bold', line.slice(1).trimEnd());
    if (mark === '@') return paint('cyan', line);
    if (mark !== '-' && mark !== '+') return paint('dim', (mark + text).trimEnd());
    const onlySpaceDiffers = removed.has(withoutSpace(line)) && added.has(withoutSpace(line));
    return paint(mark === '+' ? 'green' : 'red', mark + (onlySpaceDiffers ? text.replaceAll(' ', '·') : text));
  });
}
