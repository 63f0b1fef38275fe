/** Some files indent a table under the header of its parent, and some by how many keys it has. */
import { neighbours } from '../../document/habits/likes.js';
import { usual, voteInFile } from '../../document/habits/whole-file.js';
import { type Entry, indexOf } from '../../document/tree/nodes.js';
import { isItem } from '../../document/tree/spans.js';

const REACH = 40;
const INDENTED_HEADER = /^([ \t]+)\[+[\w"'][^\n=,]*\]\r?$/gm;

const namesOf = (header: Entry): unknown[] => header.keys.map(({ name }) => name).filter((name) => !isItem(name));

/** The nearest header above whose table holds this one's. */
function parentHeader(header: Entry): Entry | undefined {
  const [names, index] = [namesOf(header), indexOf(header)];
  return header.parent.entries.slice(Math.max(0, index - REACH), index).findLast((other) => {
    const own = namesOf(other);
    return other.layout === 'section' && own.length < names.length && own.every((name, at) => name === names[at]);
  });
}

function stepOf(header: Entry): string | undefined {
  const parent = header.layout === 'section' ? parentHeader(header) : undefined;
  return parent && header.indent.slice(parent.indent.length);
}

/** Nothing in a file that indents no header. */
export function headerIndent(entry: Entry): string | undefined {
  if (entry.layout !== 'section' || !usual(entry.parent.file, INDENTED_HEADER)) return undefined;
  const depth = namesOf(entry).length;
  const parent = parentHeader(entry);
  const isPeer = (other: Entry): boolean =>
    (!!parent || namesOf(other).length === depth) && parentHeader(other) === parent;
  const peer = neighbours(entry).find(isPeer);
  if (peer || !parent) return peer?.indent ?? '';
  // Where tables under their parents disagree, or there are none, there is no habit.
  return parent.indent + (voteInFile(entry, 'header step', stepOf) ?? '');
}
