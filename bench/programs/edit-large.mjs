import { generate } from '../generate.mjs';

const [format, shape, size] = process.argv.slice(2);
const { parse } = await import(`emend/${format}`);
const { text, sections } = generate(format, shape, Number(size));
const start = performance.now();
const doc = parse(text, { limits: { maxBytes: text.length * 2 } });
doc.set([...sections[sections.length >> 1], 'port'], 4242);
doc.toString();
console.log(JSON.stringify({ time: performance.now() - start, peak: process.resourceUsage().maxRSS * 1024 }));
