/** Works on up to `width` items at once, and yields the results in the items' order. `work` must not reject. */
export async function* inOrder<Item, Result>(
  items: readonly Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const item of items) {
    started.push(work(item));
    if (started.length === width) yield await started.shift()!;
  }
  for (const result of started) yield await result;
}
