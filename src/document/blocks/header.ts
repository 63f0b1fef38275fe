/** The comments at the top of a document that are about all of it. */
import type { Block } from './block.js';

const NOTICE =
  /copyright|©|licen[sc]ed (?:under|to)|^\W*licen[sc]e: |all rights reserved|SPDX-|subject to the terms|(?:MIT|BSD|Apache|Public) Licen[sc]e/i;
const NOTICE_WORDS = /copyright|©|licen[sc]e|rights reserved|SPDX-|warrant|SOFTWARE\.|mozilla\.org\/MPL|Boston, MA/i;
const ABOUT_THE_FILE =
  /\bthis (?:is (?:an?|the) )?(?:[\w-]+ ){0,3}?(?:file|config|configuration|workflow|manifest|template|playbook)\b|\bconfig(?:uration)? file\b|\b(?:auto-?|automatically )generated\b|\bgenerated (?:by|from|with)\b|\bdo not edit\b|\bansible[_ ]managed\b|\bmanaged by\b|^\W*default values for\b/i;

const REACH = 60;

/** An empty comment or a rule, which parts two paragraphs of one comment. */
const isBreak = (block: Block): boolean => !/[\p{L}\d]/u.test(block.text);

/** How many of the comments that touch a document's first entry are the document's. */
export function headerLength(blocks: readonly Block[], isLaterDocument: boolean): number {
  const last = (test: (block: Block) => boolean): number => blocks.findLastIndex(test) + 1;
  const undirected = last((block) => block.kind !== 'directive');
  if (isLaterDocument) return undirected;
  // A header is near the top.
  const about = blocks.slice(0, REACH).findLastIndex(({ text, marker }) => !marker && ABOUT_THE_FILE.test(text)) + 1;
  const notice = blocks.slice(0, REACH).some(({ text }) => NOTICE.test(text))
    ? last(({ text }) => NOTICE_WORDS.test(text))
    : 0;
  if (!about && !notice) return 0;
  // It takes in every paragraph but a last one that no break closes. Words about the file take their own in any case.
  const closed = last(isBreak);
  return about > Math.max(notice, closed) ? undirected : Math.max(notice, closed);
}
