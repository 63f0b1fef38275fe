import { errorAt } from './errors.js';

/** What surrounds a file's lines. The tree never sees it, so its every line has a line end. */
export interface Frame {
  /** The text without a byte order mark, and with a final line end. */
  lines: string;
  /** Puts edited lines back into the frame that the source had. */
  restore(lines: string, keepsLineEnd?: boolean): string;
}

export const withoutBom = (text: string): string => (text.startsWith('\uFEFF') ? text.slice(1) : text);

const usesCrAlone = (text: string): boolean => !text.includes('\n') && text.includes('\r');

/** For formats in which a CR ends no line: the first comment of such a file would hide all the rest. */
export function refuseCrAlone(text: string, format: string, file: string | undefined): void {
  if (!usesCrAlone(text)) return;
  const reason = `Invalid ${format}: the lines end in CR alone; save the file with LF or CRLF`;
  throw errorAt('PARSE_ERROR', reason, text, text.indexOf('\r'), file);
}

export function frameOf(source: string): Frame {
  const bare = withoutBom(source);
  const bom = source.slice(0, source.length - bare.length);
  const usesCr = usesCrAlone(bare);
  const text = usesCr ? bare.replaceAll('\r', '\n') : bare;
  const isOpen = text !== '' && !text.endsWith('\n');
  // A CR at the very end must not become a part of the line end that is added.
  const eol = text[text.lastIndexOf('\n') - 1] === '\r' || text.endsWith('\r') ? '\r\n' : '\n';
  return {
    lines: isOpen ? text + eol : text,
    restore(lines, keepsLineEnd) {
      const last = lines.endsWith('\r\n') ? 2 : 1;
      // A final blank line may be part of a block scalar, and stays.
      const cut = isOpen && !keepsLineEnd && lines.at(-last - 1) !== '\n' ? lines.slice(0, -last) : lines;
      return bom + (usesCr ? cut.replaceAll('\n', '\r') : cut);
    },
  };
}
