/** Comments that name their own entry by its path, as the documentation of Helm charts does. */
import type { Path } from '../basics/types.js';
import { paragraphStart } from '../blocks/block.js';
import { splitBefore } from '../blocks/ownership.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { namesOf } from '../blocks/settings.js';
import { formatPath } from '../paths/path.js';
import { remember } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { keyText } from '../tree/print.js';
import { escapeRegExp } from '../tree/scan.js';
import { walk } from '../tree/walk.js';
import { withKeyText } from './commented-text.js';
import type { Syntax } from './syntax.js';

/** `text` with `from` replaced by `to`. A lone word counts only where it is marked as a name, since it may be just a word. */
export function withMentions(text: string, from: Path, to: Path): string {
  const path = escapeRegExp(formatPath(from));
  const end = String.raw`(?![\w-])`;
  const pattern =
    from.length > 1
      ? String.raw`(?<![\w./-])${path}${end}`
      : String.raw`(?<=@\w+ |\x60)${path}${end}|(?<=^\W*)${path}(?=(?:\.[\w-]+)* -- )`;
  return text.replace(new RegExp(pattern, 'gm'), () => formatPath(to));
}

/** Brings the comments of an entry that was at `from` up to date, its commented-out twins too. Returns the old ones. */
export function rewriteMentions(node: PathNode | undefined, from: Path, to: Path, { file }: Syntax): string[] {
  const changed: string[] = [];
  const noting = (old: string, text: string): string => {
    if (text !== old) for (const comment of file.commentsBetween(old)) changed.push(comment);
    return text;
  };
  const rewrite = (text: string): string => noting(text, withMentions(text, from, to));
  const name = String(from.at(-1));
  for (const { entry: moved } of node?.keys ?? []) {
    for (const entry of [...walk(moved, new RegExp(escapeRegExp(name)))]) {
      const blocks = blocksBefore(entry);
      const start = entry === moved ? paragraphStart(blocks) : 0;
      const texts = blocks.map(({ text, setting }, at) => {
        if (at < start || !setting) return at < start ? text : rewrite(text);
        const isTwin = entry === moved && at >= splitBefore(entry).free.length && namesOf(setting).includes(name);
        if (!isTwin) return text;
        return noting(text, withKeyText(blocks[at]!, keyText(entry)));
      });
      if (entry.history.ownLines) remember(entry, { ownLines: texts.slice(splitBefore(entry).free.length).join('') });
      Object.assign(entry, { before: texts.join(''), after: rewrite(entry.after), below: rewrite(entry.below) });
      if (entry.children) entry.children.tail = rewrite(entry.children.tail);
    }
  }
  return changed;
}
