const simplified = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** The name that `given` is a slip for. Short words differ by one letter by chance, as `mode` and `code` do. */
export function nearMiss(given: string, names: readonly string[]): string | undefined {
  const wanted = simplified(given).slice(0, 50);
  return names.find((name) => distance(wanted, simplified(name)) <= (name.length > 9 ? 2 : name.length > 4 ? 1 : 0));
}

/** What to say after "Unknown …": the name that was probably meant, or else all of them. */
export function suggest(given: string, names: readonly string[]): string {
  const wanted = simplified(given).slice(0, 50);
  const [best] = names
    .map((name) => ({ name, distance: distance(wanted, simplified(name)) }))
    .filter(({ name, distance }) => distance <= Math.max(1, name.length / 3) || name.startsWith(`${given}_`))
    .sort((a, b) => a.distance - b.distance);
  return best ? `did you mean "${best.name}"?` : `use one of ${names.join(', ')}`;
}

/** How many letters must be added, dropped, changed or swapped with a neighbour. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = above[j - 1]! + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, changed, isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}
