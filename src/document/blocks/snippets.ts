/** Each outermost commented-out entry, list items too, as the text that it would be without its markers. */
import { linesOf } from '../basics/diff.js';
import type { PathNode } from '../tree/path-node.js';
import { type Setting, textOf } from './block.js';
import { holderOf } from './commented-entries.js';
import type { Gap } from './gap.js';
import { settingTree } from './setting-tree.js';

export interface Snippet {
  gap: Gap;
  setting: Setting;
  /** The range of its blocks in the gap. */
  start: number;
  end: number;
  /** The live entry whose child it would be. */
  holder: PathNode;
}

export function snippetsAmong(gaps: Iterable<Gap>, root: PathNode): Snippet[] {
  return [...gaps].flatMap((gap) =>
    settingTree(gap.blocks).flatMap(({ setting, index, end, parent }) => {
      const holder = parent ? undefined : holderOf({ gap, setting });
      return holder ? { gap, setting, start: index, end, holder: root.nodeOf(holder) } : [];
    }),
  );
}

export const textOfSnippet = ({ gap, start, end }: Snippet): string => textOf(gap.blocks.slice(start, end));

const ROW = /^([ \t]*)(#|\/\/|;|!)([ \t]*)([^\r\n]*)/;

/** The rows of a snippet without their markers, and the way back. */
export class Uncommented {
  /** Without line ends, and with the first row at the margin. */
  readonly rows: string[] = [];
  /** What starts its first row: the indentation, the marker and the space after that. */
  private readonly prefix: string;
  private readonly originals = new Map<string, string>();
  private readonly eol: string;

  constructor({ gap, start, end, setting }: Snippet) {
    const { file } = gap.collection;
    const [, outer, marker, inner] = ROW.exec(gap.blocks[start]!.text)!;
    [this.prefix, this.eol] = [outer! + marker! + inner!, file.eol];
    for (const block of gap.blocks.slice(start, end)) {
      for (const original of linesOf(block.text)) {
        const [, before = '', , after = '', words = ''] = ROW.exec(original) ?? [];
        const indent = ' '.repeat(Math.max(0, before.length + after.length - setting.column));
        // Prose that has only one marker needs it.
        const row =
          block.setting || file.isComment(words)
            ? words && indent + words
            : original.trim() && indent + original.trim();
        this.rows.push(row);
        if (!this.originals.has(row)) this.originals.set(row, original);
      }
    }
  }

  /** A row that is as it was gets its old text back. */
  commentOut(rows: readonly string[]): string {
    return rows.map((row) => this.originals.get(row) ?? (this.prefix + row).trimEnd() + this.eol).join('');
  }
}
