/** The lines of the new file. */
import { EntryBudget, limitExceeded, limitsOf } from '../basics/limits.js';
import type { Syntax } from '../edits/syntax.js';
import { spellNote } from './notes.js';
import type { Note, Remark } from './part.js';

/** How lines are commented out: where the marker goes, and what follows it. */
export interface Cover {
  indent: string;
  pad: string;
}

interface Line {
  text: string;
  remark?: Remark | undefined;
}

export class Page {
  private readonly lines: Line[] = [];
  private readonly marker: string | undefined;
  private readonly budget: EntryBudget;
  private hasEntries = false;
  private size = 0;

  constructor(private readonly target: Syntax) {
    this.marker = target.spelling.commentMarker;
    this.budget = new EntryBudget(target.file.options);
  }

  /** Counts text that is to be written. Long keys that are repeated can make it many times the size of its source. */
  count(text: string): void {
    const { options } = this.target.file;
    if ((this.size += text.length) > limitsOf(options).maxBytes) throw limitExceeded('maxBytes', options);
  }

  notes(notes: readonly Note[], indent: string): void {
    const { marker, lines } = this;
    for (const note of notes) {
      this.count(note);
      this.budget.spend(1);
      if (note && marker) lines.push({ text: indent + spellNote(note, marker) });
      else if (!note && (marker ? lines.length : /[^[{]$/.test(lines.at(-1)?.text ?? ''))) lines.push({ text: '' });
    }
  }

  /** Writes the comments above a header, which a blank line sets off from the entry before. */
  setOff(notes: readonly Note[]): void {
    this.notes(this.lines.at(-1)?.text && notes[0] !== '' && this.hasEntries ? ['', ...notes] : notes, '');
  }

  /** `text` has its indentation, and may be several lines. */
  entry(text: string, cover: Cover | undefined, remark?: Remark): void {
    const { marker, lines } = this;
    if (cover && !marker) return;
    this.count(text);
    const rows = text.split('\n');
    this.budget.spend(rows.length);
    const { wholeLineComments, indentNests } = this.target.file.grammar;
    if (remark && wholeLineComments) this.notes([remark.note], /^\s*/.exec(text)![0]);
    const remarked = wholeLineComments || !marker ? -1 : indentNests ? 0 : rows.length - 1;
    rows.forEach((row, index) => {
      const covered =
        cover && cover.indent + marker! + cover.pad.replace('#', marker!) + row.slice(cover.indent.length);
      lines.push({
        text: covered && !row ? covered.trimEnd() : (covered ?? row),
        remark: index === remarked ? remark : undefined,
      });
    });
    this.hasEntries = true;
  }

  /** Takes back the blank lines at the end. */
  trim(): void {
    while (this.lines.at(-1)?.text === '') this.lines.pop();
  }

  print(eol: string): string {
    this.trim();
    const widths = this.alignedWidths();
    const printed = this.lines.map((line) => {
      const { text, remark } = line;
      if (!remark) return text + eol;
      return `${text.padEnd(widths.get(line) ?? text.length + (remark.gap === 2 ? 1 : 0))} ${spellNote(remark.note, this.marker!)}${eol}`;
    });
    return printed.join('');
  }

  /** Comments that stood in one column do so again. */
  private alignedWidths(): Map<Line, number> {
    const runs: Line[][] = [];
    let run: Line[] | undefined;
    for (const line of this.lines) {
      if (!line.text || (line.remark && line.remark.column !== run?.[0]!.remark!.column)) run = undefined;
      if (!line.remark) continue;
      if (!run) runs.push((run = []));
      run.push(line);
    }
    const aligned = runs.filter((lines) => lines.some(({ remark }) => remark!.gap !== lines[0]!.remark!.gap));
    return new Map(
      aligned.flatMap((lines) => {
        const width = lines.reduce((most, { text }) => Math.max(most, text.length), 0);
        return lines.map((line) => [line, width] as const);
      }),
    );
  }
}
