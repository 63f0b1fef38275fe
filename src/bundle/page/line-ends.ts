/** A text area turns every line end into LF, so the text's own are kept beside it. */

const LINE_END = /\r\n?|\n/;
const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);

export const asShown = (text: string): string => text.replace(/\r\n?/g, '\n');

/** `shown` is `exact` after an edit. The lines before and after the edit keep their ends; the others take the first. */
export function withOwnLineEnds(exact: string, shown: string): string {
  if (!exact.includes('\r')) return shown;
  const [old, lines] = [linesOf(exact), linesOf(shown)];
  const most = Math.min(old.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < most && asShown(old[head]!) === lines[head]) head++;
  while (head + tail < most && asShown(old.at(-1 - tail)!) === lines.at(-1 - tail)) tail++;
  const edited = lines.slice(head, lines.length - tail).join('');
  const end = LINE_END.exec(exact)![0];
  return [...old.slice(0, head), edited.replaceAll('\n', end), ...old.slice(old.length - tail)].join('');
}
