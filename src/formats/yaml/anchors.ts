/** The anchors and aliases in a document's tree. */
import { copy } from '../../document/basics/values.js';
import { Carried } from '../../document/edits/carried.js';
import type { Report } from '../../document/edits/report.js';
import type { Entry } from '../../document/tree/nodes.js';
import { walk } from '../../document/tree/open.js';
import type { Place } from '../../document/tree/place.js';
import { printEntry } from '../../document/tree/print.js';
import type { Anchored } from './data.js';
import { aliasOf, anchorIn } from './props.js';

export const linkedEntries = (entry: Entry): Entry[] => [...walk(entry, /[&*]/)];

export const keyAnchorOf = (entry: Entry): string | undefined => anchorIn(entry.keys[0]!.lead);
export const keyAliasOf = ({ keys }: Entry): string | undefined =>
  keys[0]!.text[0] === '*' ? keys[0]!.text.slice(1) : undefined;

/** The names that these entries define or use. */
export const namesIn = (entries: readonly Entry[]): Set<string> =>
  new Set(
    entries
      .flatMap((entry) => [keyAnchorOf(entry), keyAliasOf(entry), anchorIn(entry.props), aliasOf(entry)])
      .filter((name) => name !== undefined),
  );

export class Anchors {
  constructor(
    private readonly root: Place,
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
      if (fresh !== name)
        this.report.warnings.push(`The anchor &${name} was defined more than once; one is now &${fresh}`);
      taken.add(fresh);
      current.set(name, fresh);
      return props.replace(`&${name}`, () => `&${fresh}`);
    };
    for (const entry of entries) {
      const key = entry.keys[0]!;
      key.lead = define(key.lead);
      if (current.has(keyAliasOf(entry)!)) key.text = `*${current.get(keyAliasOf(entry)!)}`;
      entry.props = define(entry.props);
      if (current.has(aliasOf(entry)!)) entry.value = `*${current.get(aliasOf(entry)!)}`;
    }
  }

  /** The value of an anchored entry, with its text. */
  carry(entry: Entry, anchors: ReadonlyMap<string, Anchored>): Carried {
    return Carried.from(this.root.placeOf(entry), copy(anchors.get(anchorIn(entry.props)!)!.data), 'moved').bare();
  }

  /** The anchored values among `entries`, by name, for aliases that may outlive them. */
  rescue(entries: readonly Entry[]): Map<string, Carried> {
    const anchored = entries.filter((entry) => anchorIn(entry.props));
    const known = anchored.length ? this.read() : new Map<string, Anchored>();
    return new Map(anchored.map((entry) => [anchorIn(entry.props)!, this.carry(entry, known)]));
  }

  definitionOf(name: string): Entry | undefined {
    return this.entries.find((entry) => anchorIn(entry.props) === name);
  }
}
