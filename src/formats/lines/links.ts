/** What a format of lines does around each edit. */
import type { Edit } from '../../document/edits/edit.js';
import type { AliasUpdate, Context, Links } from '../../document/edits/syntax.js';
import type { PathNode } from '../../document/tree/path-node.js';

export interface EditInFile {
  edit: Edit;
  root: PathNode;
  /** As it is before the edit. */
  data: unknown;
  context: Context;
}

/** Wraps an edit, to refuse it, to mend what it broke or to warn. Returns the other values that it changed. */
export type Wrapper = (at: EditInFile, perform: () => void) => AliasUpdate[] | void;

/** The first wrapper is the outermost. */
export const linksOf = (wrappers: readonly Wrapper[]): Links => ({
  isReference: () => false,
  wrapsEveryEdit: true,
  around(edit, root, data, context, perform) {
    let updates: AliasUpdate[] = [];
    const from = (index: number): void => {
      const own = wrappers[index] ? wrappers[index]({ edit, root, data, context }, () => from(index + 1)) : perform();
      if (own) updates = updates.concat(own);
    };
    from(0);
    return updates.length > 0 && updates;
  },
});
