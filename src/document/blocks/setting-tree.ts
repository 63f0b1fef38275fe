/** Which commented-out settings are inside which. */
import type { Block, Setting } from './block.js';

export interface SettingNode {
  setting: Setting;
  /** Its own block, and where the last setting that it holds ends. */
  index: number;
  end: number;
  parent: SettingNode | undefined;
}

const known = new WeakMap<readonly Block[], number[]>();

/** For each block, the nearest header above it, or key that opens a map and is less deep; or else -1. */
function openersAbove(blocks: readonly Block[]): number[] {
  if (known.has(blocks)) return known.get(blocks)!;
  const openers: number[] = [];
  let latest = -1;
  blocks.forEach(({ setting }, index) => {
    const holds = (outer: Setting): boolean => outer.isHeader || outer.column < (setting?.column ?? 0);
    let at = latest;
    while (at >= 0 && !holds(blocks[at]!.setting!)) at = openers[at]!;
    openers.push(at);
    if (setting?.isHeader || setting?.opens) latest = index;
  });
  known.set(blocks, openers);
  return openers;
}

/** The stretch around a block that has all of the outermost setting which it is a part of. */
export function familyRange(blocks: readonly Block[], index: number): [start: number, end: number] {
  let start = index;
  while (start > 0 && !blocks[start]!.isOutermost) start--;
  // A header holds every key below it, and a key that opens a map every deeper one.
  const openers = openersAbove(blocks);
  for (let at = openers[start]!; at >= 0 && !blocks[start]!.setting?.isHeader; at = openers[at]!) {
    const setting = blocks[at]!.setting!;
    if (setting.isHeader || setting.column < (blocks[start]!.setting?.column ?? 0)) start = at;
  }
  const first = blocks[start]!.setting;
  const isNext = ({ isOutermost, setting }: Block): boolean => !!isOutermost && (!first || !isInside(setting!, first));
  let end = index + 1;
  while (end < blocks.length && !isNext(blocks[end]!)) end++;
  return [start, end];
}

/** The settings among blocks, in order. A closing bracket is only the end of the one that it closes. */
export function settingTree(blocks: readonly Block[], [start, end] = [0, blocks.length]): SettingNode[] {
  const nodes: SettingNode[] = [];
  const open: SettingNode[] = [];
  blocks.slice(start, end).forEach(({ setting }, offset) => {
    if (!setting) return;
    const index = start + offset;
    while (open.length && !isInside(setting, open.at(-1)!.setting)) open.pop();
    for (const outer of open) outer.end = index + 1;
    const parent = open.at(-1);
    if (!setting.closes) open.push((nodes[nodes.length] = { setting, index, end: index + 1, parent }));
    else if (parent && !parent.setting.isHeader && setting.column <= parent.setting.column + 1) open.pop();
  });
  return nodes;
}

function isInside(inner: Setting, outer: Setting): boolean {
  if (inner.isHeader || outer.isHeader) return !inner.isHeader;
  // A closing bracket, or a dash, may be flush with its key. One column is only the space after a marker.
  const isFlush = !inner.keys.length && (inner.closes || outer.keys.length > 0);
  return outer.opens && inner.column >= outer.column + (isFlush ? 0 : 2);
}
