/** Seeded choices. `EMEND_RUNS` and `EMEND_SEED` dig deeper. */
export const rounds = (usual) => Number(process.env.EMEND_RUNS ?? usual);

export function randomOf(seed) {
  let state = (seed + 1) * 2654435761 + Number(process.env.EMEND_SEED ?? 1) * 40503;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (options) => options[below(options.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index));
  return { below, pick, some, text: (most, pieces) => some(most, () => pick(pieces)).join('') };
}
