/** Commented configs of a given size, in two shapes: many small sections, or everything under one key. */

export const SIZES = { '10 KB': 10_000, '100 KB': 100_000, '1 MB': 1_000_000 };
export const SHAPES = ['sections', 'one key'];

const SECTIONS = {
  toml: (n) =>
    `# Service ${n}\n[service${n}]\nhost = "host${n}.example.com" # primary\nport = ${8000 + n}\nenabled = true\ntags = ["a", "b"]\n\n`,
  yaml: (n) =>
    `# Service ${n}\nservice${n}:\n  host: host${n}.example.com # primary\n  port: ${8000 + n}\n  enabled: true\n  tags: [a, b]\n\n`,
  json: (n) =>
    `  // Service ${n}\n  "service${n}": {\n    "host": "host${n}.example.com", // primary\n    "port": ${8000 + n},\n    "enabled": true,\n    "tags": ["a", "b"]\n  },\n`,
  hocon: (n) =>
    `# Service ${n}\nservice${n} {\n  host = "host${n}.example.com" # primary\n  port = ${8000 + n}\n  enabled = true\n  tags = [a, b]\n}\n\n`,
};

const indented = (text) => text.replace(/^(?=.)/gm, '  ');

const UNDER_ONE_KEY = {
  toml: (text) =>
    `[services]\n${text.replace(/^\[(\w+)\]\n(.*?) #.*\n(.*)\n(.*)\n(.*)\n/gm, '$1 = { $2, $3, $4, $5 } # primary')}`,
  yaml: (text) => `services:\n${indented(text)}`,
  json: (text) => `  "services": {\n${indented(text)}  }\n`,
  hocon: (text) => `services {\n${indented(text)}}\n`,
};

/** `{ text, sections }`, where `sections` are the paths of the services. */
export function generate(format, shape, size) {
  const [parts, sections] = [[], []];
  for (let length = 0; length < size; length += parts.at(-1).length) {
    sections.push([...(shape === 'one key' ? ['services'] : []), `service${parts.length}`]);
    parts.push(SECTIONS[format](parts.length));
  }
  const body = parts.join('').replace(/,\n$/, '\n');
  const text = shape === 'one key' ? UNDER_ONE_KEY[format](body) : body;
  return { text: format === 'json' ? `{\n${text}}\n` : text, sections };
}
