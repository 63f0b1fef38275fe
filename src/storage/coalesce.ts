/** Lets tasks that run side by side share one slow call, such as the sync of a folder that they all write in. */

interface Round<Item, Result> {
  items: Item[];
  result: Promise<Result>;
}

/** A call that comes while `run` is under way joins the next run, since this one may have begun too early for it. */
export function coalesced<Item, Result>(run: (key: string, items: Item[]) => Promise<Result>) {
  const waiting = new Map<string, Round<Item, Result>>();
  const latest = new Map<string, Promise<unknown>>();

  function nextRound(key: string): Round<Item, Result> {
    const items: Item[] = [];
    const result = Promise.resolve(latest.get(key)).then(() => (waiting.delete(key), run(key, items)));
    const forget = () => void (waiting.has(key) || latest.delete(key));
    latest.set(key, result.then(forget, forget));
    waiting.set(key, { items, result });
    return { items, result };
  }

  return (key: string, ...items: Item[]): Promise<Result> => {
    const round = waiting.get(key) ?? nextRound(key);
    round.items.push(...items);
    return round.result;
  };
}
