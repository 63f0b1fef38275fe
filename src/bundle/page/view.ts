/** Draws an outcome: the diff, the new text, the reports, and the marks in the editors. */
import { byId, element } from './dom.js';
import type { Editor, Mark } from './editor.js';
import { SHOWN } from './limits.js';
import type { DiffRow, Failure, Outcome, Pane, Place, Remark, Success } from './types.js';

const REPORTS = [
  { key: 'warnings', noun: 'warning' },
  { key: 'notices', noun: 'notice' },
  { key: 'unmatched', noun: 'unmatched operation' },
  { key: 'droppedComments', noun: 'dropped comment' },
] as const;

const PANES = { config: 'config', migration: 'migration', target: 'new file' };

const SIGNS = { same: ' ', removed: '−', added: '+', gap: '⋮', file: ' ' };

const part = (id: string): HTMLElement => byId(id, HTMLElement);
const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const clipped = (text: string): string =>
  text.length > SHOWN.lineLength ? `${text.slice(0, SHOWN.lineLength)}…` : text;

/** `Told` is what the page's worker tells, which may be more than the view draws. */
export class View<Told extends Outcome> {
  private latest: Promise<Told | Failure | undefined> = Promise.resolve(undefined);
  private resolveLatest: ((outcome: Told | Failure | undefined) => void) | undefined;

  constructor(private readonly editors: Readonly<Partial<Record<Pane, Editor>>>) {
    part('copy').onclick = () => this.copy();
  }

  /** The result for what is in the editors now. During a run it is not the one that is drawn, so this waits. */
  async result(): Promise<(Told & Success) | undefined> {
    const outcome = await this.latest;
    return outcome?.kind === 'success' ? (outcome as Told & Success) : undefined;
  }

  showWorking(): void {
    part('outcome').ariaBusy = 'true';
    part('copy').textContent = 'Copy';
    if (!this.resolveLatest) this.latest = new Promise((resolve) => (this.resolveLatest = resolve));
  }

  /** With no outcome, there is nothing to run yet. */
  show(outcome: Told | Failure | undefined): void {
    this.resolveLatest?.(outcome);
    [this.resolveLatest, this.latest] = [undefined, Promise.resolve(outcome)];
    part('outcome').ariaBusy = 'false';
    for (const kind of ['success', 'failure', 'empty']) part(kind).hidden = kind !== (outcome?.kind ?? 'empty');
    for (const button of document.querySelectorAll<HTMLButtonElement>('button.needs-result')) {
      button.disabled = outcome?.kind !== 'success';
    }
    if (outcome?.kind === 'success') return this.showSuccess(outcome);
    if (outcome) return this.showFailure(outcome);
    part('summary').textContent = part('status').textContent = '';
    this.mark([]);
  }

  private async copy(): Promise<void> {
    const result = await this.result();
    if (!result) return;
    try {
      await navigator.clipboard.writeText(result.text);
      part('copy').textContent = 'Copied';
    } catch {
      part('copy').textContent = 'Not allowed to copy';
    }
  }

  private showFailure(failure: Failure): void {
    const { code, message, places, hint } = failure;
    const [first] = places;
    const where = first ? ` in the ${PANES[first.pane]}, line ${first.line}` : '';
    part('summary').textContent = 'Error';
    part('status').textContent = `Error${where}: ${clipped(message)}`;
    part('failure').replaceChildren(
      element('h3', '', 'Nothing was changed', ...(code ? [element('code', '', code)] : [])),
      element('p', '', ...this.remark(failure)),
      ...(hint ? [element('p', 'hint', hint)] : []),
    );
    this.mark([['error', places]], first && { message, places: [first] });
  }

  private showSuccess(success: Success): void {
    const { text, rows, added, removed, warnings, notices, unmatched = [], whyUnchanged } = success;
    const summary = rows.length
      ? `${counted(added, 'line')} added, ${removed.toLocaleString('en')} removed`
      : 'No change';
    const reported = REPORTS.flatMap(({ key, noun }) => (success[key] ? counted(success[key].length, noun) : []));
    part('summary').textContent = summary;
    part('status').textContent = [summary, ...reported].join('; ');

    const unchanged = element('p', 'aside', whyUnchanged);
    part('diff').replaceChildren(...(rows.length ? diffRows(rows) : [unchanged]));
    part('text').replaceChildren(...textRows(text));
    for (const { key } of REPORTS) this.showReport(key, success[key]);

    const placesIn = (remarks: Remark[]): Place[] => remarks.flatMap(({ places }) => places);
    this.mark([
      ['unmatched', placesIn(unmatched)],
      ['notice', placesIn(notices)],
      ['warning', placesIn(warnings)],
    ]);
  }

  private showReport(id: string, remarks: readonly Remark[] | undefined): void {
    part(id).parentElement!.hidden = !remarks;
    if (!remarks) return;
    const items = remarks.slice(0, SHOWN.remarks).map((remark) => element('li', '', ...this.remark(remark)));
    const rest = remarks.length - items.length;
    if (rest) items.push(element('li', 'aside', `and ${rest.toLocaleString('en')} more`));
    part(id).replaceChildren(...items);
    part(`${id}-count`).textContent = remarks.length.toLocaleString('en');
  }

  private mark(groups: [Mark, Place[]][], error?: Remark): void {
    for (const [pane, editor] of Object.entries(this.editors)) {
      const marks = groups.flatMap(([mark, places]) =>
        places.filter((place) => place.pane === pane).map(({ line }) => [line, mark] as const),
      );
      editor.show(new Map(marks), error?.places[0]?.pane === pane ? this.remark(error) : []);
    }
  }

  private remark({ message, places }: Remark): Node[] {
    const links = places.map((place) => {
      const link = element('button', 'place', `${PANES[place.pane]} line ${place.line}`);
      link.onclick = () => this.editors[place.pane]?.goTo(place);
      return link;
    });
    return [...links, element('span', 'message', clipped(message))];
  }
}

function firstLines<T>(lines: readonly T[], draw: (line: T, index: number) => Node): Node[] {
  const note = `Only the first ${counted(SHOWN.lines, 'line')} are shown. “Copy” gives the whole new text.`;
  const rest = lines.length > SHOWN.lines ? [element('p', 'aside', note)] : [];
  return [...lines.slice(0, SHOWN.lines).map(draw), ...rest];
}

/** The style sheet draws the margin, so that it is neither copied nor read out. */
function row(kind: DiffRow['kind'], margin: string, words: (Node | string)[]): Node {
  const tag = kind === 'added' ? 'ins' : kind === 'removed' ? 'del' : 'span';
  const made = element('div', `row ${kind}`, element(tag, 'code', ...words));
  made.dataset.margin = margin;
  return made;
}

function diffRows(rows: readonly DiffRow[]): Node[] {
  const width = String(Math.max(...rows.flatMap(({ oldLine = 0, newLine = 0 }) => [oldLine, newLine]))).length;
  return firstLines(rows, ({ kind, oldLine, newLine, parts }) => {
    const numbers = [oldLine, newLine].map((line) => String(line ?? '').padStart(width));
    const words = parts.map(({ text, isChanged }) => (isChanged ? element('mark', '', text) : clipped(text)));
    return row(kind, `${numbers.join(' ')} ${SIGNS[kind]} `, words);
  });
}

function textRows(text: string): Node[] {
  const lines = text ? text.replace(/\r?\n$/, '').split(/\r?\n/, SHOWN.lines + 1) : [];
  const width = String(lines.length).length;
  return firstLines(lines, (line, index) => row('same', `${String(index + 1).padStart(width)}  `, [clipped(line)]));
}
