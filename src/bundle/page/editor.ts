/** A text area with line numbers, marked lines and a place for an error. */
import { byId, element } from './dom.js';
import { asShown, withOwnLineEnds } from './line-ends.js';
import type { Pane, Place } from './types.js';

export type Mark = 'error' | 'warning' | 'notice' | 'unmatched';

export class Editor {
  /** With its own line ends. */
  text = '';
  private input: HTMLTextAreaElement;
  private readonly lines: HTMLElement;
  private readonly error: HTMLElement;
  private marks: ReadonlyMap<number, Mark> = new Map();
  private lineCount = 1;

  /** `isNewText` says that a paste took the place of all that was there. */
  constructor(
    pane: Pane,
    private readonly onEdit: (isNewText: boolean) => void,
  ) {
    this.input = byId(pane, HTMLTextAreaElement);
    this.lines = byId(`${pane}-lines`, HTMLElement);
    this.error = byId(`${pane}-error`, HTMLElement);
    this.listen();
    new ResizeObserver(() => this.draw()).observe(this.input.parentElement!);
  }

  /** The text area is replaced: Ctrl+Z in the old one would bring back pieces of the text before. */
  setText(text: string): void {
    if (text === this.text) return;
    const old = this.input;
    const hadFocus = document.activeElement === old;
    this.input = old.cloneNode() as HTMLTextAreaElement;
    this.input.value = this.text = text;
    this.input.setSelectionRange(0, 0);
    old.replaceWith(this.input);
    if (hadFocus) this.input.focus();
    this.listen();
    this.textChanged();
  }

  setReadOnly(isReadOnly: boolean): void {
    this.input.readOnly = isReadOnly;
  }

  show(marks: ReadonlyMap<number, Mark>, error: (Node | string)[]): void {
    this.marks = marks;
    this.error.replaceChildren(...error);
    this.input.ariaInvalid = String(error.length > 0);
    this.draw();
  }

  goTo({ line, column }: Place): void {
    const { input } = this;
    const offset = input.value.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
    input.setSelectionRange(offset, offset);
    input.focus();
    input.scrollTop = (line - 0.5) * this.lineHeight - input.clientHeight / 2;
  }

  private listen(): void {
    const { input } = this;
    let pasted: string | undefined;
    input.onpaste = ({ clipboardData }) => void (pasted = clipboardData?.getData('text/plain'));
    input.onscroll = () => this.draw();
    input.oninput = () => {
      const whole = pasted && asShown(pasted) === input.value ? pasted : undefined;
      this.text = whole ?? withOwnLineEnds(this.text, input.value);
      pasted = undefined;
      this.textChanged();
      this.onEdit(whole !== undefined);
    };
  }

  private get lineHeight(): number {
    return parseFloat(getComputedStyle(this.input).lineHeight);
  }

  private textChanged(): void {
    const text = this.input.value;
    this.lineCount = 1;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineCount++;
    this.input.parentElement?.style.setProperty('--digits', String(Math.max(2, String(this.lineCount).length)));
    this.draw();
  }

  /** Only the lines in sight, however long the text is. */
  private draw(): void {
    const { lineHeight } = this;
    const { scrollTop, clientHeight } = this.input;
    const above = Math.max(0, Math.floor(scrollTop / lineHeight) - 1);
    const length = Math.min(this.lineCount - above, Math.ceil(clientHeight / lineHeight) + 2);
    const rows = Array.from({ length }, (_, index) => {
      const line = above + index + 1;
      return element('div', this.marks.get(line) ?? '', element('span', '', String(line)));
    });
    this.lines.replaceChildren(...rows);
    this.lines.style.translate = `0 ${above * lineHeight - scrollTop}px`;
  }
}
