/** The manual's pages, and what is in them. */
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const FENCE = /^( *)(`{3,})(\w*)([^`\n]*)\n([\s\S]*?)^ *\2 *$/gm;
const CODE_SPAN = /(`+).*?\1/g;
const LINK_TARGET = /\]\(<?([^\s)>]+)|^\[[^\]]+\]: +(\S+)/gm;
const HAS_SCHEME = /^[a-z][a-z+.-]*:/i;

const markdownIn = (folder) =>
  fs
    .readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.md') && !name.includes('node_modules'))
    .map((name) => join(folder, name));

export const MANUAL = [...fs.readdirSync(ROOT).filter((name) => name.endsWith('.md')), ...markdownIn('docs')];
export const EXAMPLE_PAGES = markdownIn('examples');

export const read = (page, root = ROOT) => fs.readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');

/** The blocks of code, each with the line of its opening fence. One that is a file has that file's name as `title`. */
export const blocksIn = (text) =>
  [...text.matchAll(FENCE)].map(({ 1: indent, 3: language, 4: info, 5: code, index }) => ({
    language,
    info: info.trim(),
    title: /title="(.*)"/.exec(info)?.[1],
    line: text.slice(0, index).split('\n').length,
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));

/** The JavaScript blocks that run by themselves. */
export const samplesIn = (text) =>
  blocksIn(text).filter(({ language, title }) => !title && ['js', 'mjs', 'javascript'].includes(language));

export function relativeLinksIn(text) {
  const prose = text.replace(FENCE, '').replace(CODE_SPAN, '');
  return [...prose.matchAll(LINK_TARGET)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((target) => !HAS_SCHEME.test(target));
}

/** The anchors that GitHub gives to headings. */
export function anchorsIn(text) {
  const anchors = [];
  for (const [, heading] of text.replace(FENCE, '').matchAll(/^#+ +(.*)/gm)) {
    const words = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '');
    const slug = words.replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.includes(anchor); count++) anchor = `${slug}-${count}`;
    anchors.push(anchor);
  }
  return anchors;
}

/** The links of a page that lead to no file or heading under `root`. */
export function brokenLinksIn(page, root = ROOT) {
  return relativeLinksIn(read(page, root)).filter((link) => {
    const [path, anchor] = decodeURI(link).split('#');
    const target = path ? join(dirname(page), path) : page;
    if (!fs.existsSync(join(root, target))) return true;
    return !!anchor && target.endsWith('.md') && !anchorsIn(read(target, root)).includes(anchor);
  });
}
