/** Three texts of one format, made ready for a merge. */
import { frameOf } from '../basics/frame.js';
import { Editor } from '../editor/editor.js';
import type { EditedFile } from '../editor/file.js';
import { mergeByEntries } from './by-entries.js';
import type { Versions } from './versions.js';

/** The texts with one kind of line end and no byte order mark, and the way back. Those follow theirs unless the owner chose them. */
export function inOneFrame(
  { mine, base, theirs }: Versions<string>,
  like?: string,
): { lines: Versions<string>; restore: (lines: string) => string } {
  const follow = <T>(trait: (text: string) => T): T => trait(trait(mine) === trait(base) ? theirs : mine);
  const isCrlf = (text: string): boolean => /^[^\n]*\r\n/.test(text);
  const wantsCrlf = like === undefined ? follow(isCrlf) : isCrlf(like);
  const linesIn = (text: string): string => {
    const { lines } = frameOf(text);
    return isCrlf(lines) === wantsCrlf ? lines : lines.replace(/\r?\n/g, wantsCrlf ? '\r\n' : '\n');
  };
  const bom = follow((text) => text.startsWith('\uFEFF')) ? '\uFEFF' : '';
  const isOpen = follow((text) => /[^\r\n]$/.test(text));
  const usesCr = !mine.includes('\n') && mine.includes('\r');
  return {
    lines: { mine: linesIn(mine), base: linesIn(base), theirs: linesIn(theirs) },
    restore(lines) {
      const text = bom + (isOpen ? lines.replace(/(?<!\n\r?)\r?\n$/, '') : lines);
      return usesCr ? text.replace(/\r?\n/g, '\r') : text;
    },
  };
}

/** `mergeByEntries` for texts that are read as `file` is, and have one document each. */
export function mergeTexts(file: EditedFile, texts: Versions<string>): string | undefined {
  const { lines, restore } = inOneFrame(texts);
  const [mine, base, theirs] = [lines.mine, lines.base, lines.theirs].map(
    (text) => new Editor(file.openAlike(text), 0),
  ) as [Editor, Editor, Editor];
  const merged = [mine, base, theirs].every((one) => one.file.data.length === 1)
    ? mergeByEntries({ mine, base, theirs }, [])
    : undefined;
  return merged && restore(merged);
}
