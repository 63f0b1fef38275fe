/** The anchors of a document whose links are being changed, and so are looked up afresh each time. */
import { copy } from '../../document/basics/values.js';
import { Fragment } from '../../document/edits/fragment.js';
import type { Report } from '../../document/edits/report.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { printEntry } from '../../document/tree/print.js';
import type { Anchored } from './data.js';
import { nodeOf } from './link-index.js';
import { aliasMark, aliasOf, anchorIn, anchorMark, keyAliasOf, linkedEntries, namesIn } from './props.js';

export class Anchors {
  constructor(
    private readonly root: PathNode,
    private readonly readAnchors: (text: string) => ReadonlyMap<string, Anchored>,
    private readonly report: Report,
  ) {}

  get entries(): Entry[] {
    return linkedEntries(this.root.entry);
  }

  /** The data of each anchor, as the tree stands. */
  read(): ReadonlyMap<string, Anchored> {
    return this.readAnchors(printEntry(this.root.entry));
  }

  /** An alias means the latest anchor of its name. Where that is no longer to be relied on, each gets its own name. */
  disambiguate(names: ReadonlySet<string>): void {
    const { entries } = this;
    const taken = namesIn(entries);
    const current = new Map<string, string>();
    const define = (props: string): string => {
      const name = anchorIn(props);
      if (!name || !names.has(name)) return props;
      let fresh = name;
      for (let number = 2; current.has(name) && taken.has(fresh); number++) fresh = `${name}_${number}`;
      if (fresh !== name) {
        this.report.warnings.push({ code: 'ANCHOR_RENAMED', path: this.report.path, name, newName: fresh });
        this.report.respelledMarks.push(anchorMark(name));
      }
      taken.add(fresh);
      current.set(name, fresh);
      return props.replace(`&${name}`, () => `&${fresh}`);
    };
    const follow = (name: string): string => {
      if (current.get(name) !== name) this.report.respelledMarks.push(aliasMark(name));
      return `*${current.get(name)}`;
    };
    for (const entry of entries) {
      const key = entry.keys[0]!;
      key.lead = define(key.lead);
      if (current.has(keyAliasOf(entry)!)) key.text = follow(keyAliasOf(entry)!);
      entry.props = define(entry.props);
      if (current.has(aliasOf(entry)!)) entry.value = follow(aliasOf(entry)!);
    }
  }

  /** The value of an anchored entry, with its text. */
  fragmentAt(entry: Entry, data: unknown): Fragment {
    return Fragment.from(nodeOf(this.root, entry), copy(data), 'moved').bare();
  }

  /** The anchored values among `entries`, by name, for aliases that may outlive them. */
  rescue(entries: readonly Entry[]): Map<string, Fragment> {
    const anchored = entries.filter((entry) => anchorIn(entry.props));
    const known = anchored.length ? this.read() : new Map<string, Anchored>();
    return new Map(
      anchored.map((entry) => [
        anchorIn(entry.props)!,
        this.fragmentAt(entry, known.get(anchorIn(entry.props)!)!.data),
      ]),
    );
  }

  definitionOf(name: string): Entry | undefined {
    return this.entries.find((entry) => anchorIn(entry.props) === name);
  }
}
