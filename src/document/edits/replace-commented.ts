import { groupBy } from '../basics/values.js';
import { isBlankBlock } from '../blocks/block.js';
import { gapsAt } from '../blocks/commented-entries.js';
import { Gap, noteComments } from '../blocks/gap.js';
import { namesOf } from '../blocks/settings.js';
import { type Snippet, snippetsAmong, textOfSnippet } from '../blocks/snippets.js';
import { endsLine } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import type { Edit } from './edit.js';
import type { Context } from './syntax.js';

/** Gives the commented-out entries that the live one at `path` holds other lines. Returns the comments that they were. */
export function replaceCommented(
  root: PathNode,
  { path, replacements, areLive }: Extract<Edit, { op: 'editCommented' }>,
  { file, spelling }: Context,
): string[] {
  const pending = groupBy(replacements.toReversed(), ([old]) => old);
  const holder = root.at(path);
  const snippets = snippetsAmong(gapsAt(root, path), root).filter((snippet) => snippet.holder === holder);
  const replaced: string[] = [];
  for (const inGap of groupBy(snippets, ({ gap }) => gap.holder).values()) {
    const { gap } = inGap[0]!;
    const texts = gap.blocks.map(({ text }) => text);
    for (const snippet of inGap) {
      const [old, text] = pending.get(textOfSnippet(snippet))?.pop() ?? [];
      if (old === undefined) continue;
      texts.fill('', snippet.start, snippet.end)[snippet.start] = text!;
      if (areLive) putBelowTwin(snippet, texts);
      noteComments(gap.collection, text!);
      for (const comment of file.commentsBetween(old)) replaced.push(comment);
    }
    gap.text = texts.join('');

    spelling.mend?.(gap.collection, gap.index);
  }
  return replaced;
}

/** The entry that a snippet became stands below the whole run of its twins. Those that followed the snippet follow it again. */
function putBelowTwin({ gap, setting, end }: Snippet, texts: string[]): void {
  const { next, blocks } = gap;
  const names = namesOf(setting);
  const isTwin = names.length > 0 && names.every((name, at) => name === next?.keys.at(at - names.length)?.name);
  if (!next || !isTwin || !endsLine(next) || blocks.slice(end).some(isBlankBlock)) return;
  const below = Gap.after(next);
  below.text = texts.splice(end).join('') + below.text;
}
