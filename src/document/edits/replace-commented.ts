import type { Path } from '../basics/types.js';
import { groupBy } from '../basics/values.js';
import { gapsAt } from '../blocks/commented-entries.js';
import { noteComments } from '../blocks/gap.js';
import { snippetsAmong, textOfSnippet } from '../blocks/snippets.js';
import type { PathNode } from '../tree/path-node.js';
import type { Context } from './syntax.js';

/** Gives the commented-out entries that the live one at `path` holds other lines. Returns the comments that they were. */
export function replaceCommented(
  root: PathNode,
  path: Path,
  replacements: readonly (readonly [string, string])[],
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
      noteComments(gap.collection, text!);
      for (const comment of file.commentsBetween(old)) replaced.push(comment);
    }
    gap.text = texts.join('');

    spelling.mend?.(gap.collection, gap.index);
  }
  return replaced;
}
