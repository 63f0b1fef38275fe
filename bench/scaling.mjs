/** A rename in every section, one call each, at two sizes. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { SHAPES, generate } from './generate.mjs';
import { compare, ms, report, times } from './measure.mjs';

const [SMALL, LARGE] = [100_000, 1_000_000];

function renameAll(parse, { text, sections }) {
  const doc = parse(text);
  for (const section of sections) doc.rename([...section, 'host'], 'hostname');
  doc.toString();
  return doc;
}

/** The heap that the edited document holds. It takes a process of its own, with the collector at hand. */
const retained = (...settings) =>
  Number(
    execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), ...settings], { encoding: 'utf8' }),
  );

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [format, shape, size] = process.argv.slice(2);
  const { parse } = await import(`emend/${format}`);
  const file = generate(format, shape, Number(size));
  const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  // Small, since the engine holds on to the last text that it searched.
  for (let round = 0; round < 100; round++) renameAll(parse, generate(format, shape, 1000));
  const before = heap();
  globalThis.kept = renameAll(parse, file);
  console.log(heap() - before);
}

export async function scaling() {
  const rows = [];
  for (const format of ['toml', 'yaml', 'json', 'hocon']) {
    const { parse } = await import(`emend/${format}`);
    for (const shape of SHAPES) {
      const [smallFile, largeFile] = [SMALL, LARGE].map((size) => generate(format, shape, size));
      const { small, large } = await compare({
        small: () => renameAll(parse, smallFile),
        large: () => renameAll(parse, largeFile),
      });
      const [smallHeap, largeHeap] = [SMALL, LARGE].map((size) => retained(format, shape, String(size)));
      rows.push({
        file: `${format.toUpperCase()}, ${shape}`,
        '100 KB': ms(small),
        '1 MB': ms(large),
        'time ratio': times(large / small),
        'heap at 1 MB': `${Math.round(largeHeap / 1e6)} MB`,
        'heap ratio': times(largeHeap / smallHeap),
      });
    }
  }
  report('A rename in every section', rows);
}
