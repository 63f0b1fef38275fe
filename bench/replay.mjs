/**
 * Real commits: given the old text and only the new data, does an editor write the bytes that the owner typed? The
 * commits are the lines `{ path, before, after }` of a file commits.jsonl in the folder of real files, or beside it.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tomlPatch from '@decimalturn/toml-patch';
import * as momoa from '@humanwhocodes/momoa';
import { weave } from 'jsonc-weaver';
import * as smol from 'smol-toml';
import * as yaml from 'yaml';
import { yamlOverwrite } from 'yaml-diff-patch';
import { report } from './measure.mjs';
import { FORMATS } from './real-files.mjs';

const readToml = (text) => smol.parse(text, { integersAsBigInt: 'asNeeded' });
const readYaml = (text) => yaml.parse(text, { merge: true, logLevel: 'silent' });
const readJson = (text) => momoa.evaluate(momoa.parse(text.replace(/^\uFEFF/, ''), { mode: 'json5' }));

/** Each peer gets the data as its own parser reads them. */
const PEERS = {
  toml: [/\.toml$/, readToml, 'toml-patch', (before, after) => tomlPatch.patch(before, tomlPatch.parse(after))],
  yaml: [
    /\.ya?ml$/,
    readYaml,
    'yaml-diff-patch',
    (before, after) => yamlOverwrite(before, yaml.parse(after, { logLevel: 'silent' })),
  ],
  json: [/\.json[c5]?$/, readJson, 'jsonc-weaver', (before, after) => weave(before, readJson(after))],
};

function score(commits, edit) {
  const isExact = ({ before, after }) => {
    try {
      return edit(before, after) === after;
    } catch {
      return false;
    }
  };
  const count = commits.filter(isExact).length;
  return `${count} (${((100 * count) / commits.length).toFixed(0)}%)`;
}

export function replay(folder) {
  const file = [folder, join(folder, '../history')].map((one) => join(one, 'commits.jsonl')).find(existsSync);
  if (!file) return;
  // yaml-diff-patch cannot be told to keep quiet about each tag that it does not know.
  process.removeAllListeners('warning');
  const all = readFileSync(file, 'utf8').trim().split('\n').map(JSON.parse);
  const rows = Object.entries(PEERS).map(([format, [extension, read, peer, peerEdit]]) => {
    const commits = all.filter(({ path }) => extension.test(path));
    const emend = (options) => (before, after) => {
      const doc = FORMATS[format].parse(before);
      doc.set([], read(after), options);
      return doc.toString();
    };
    return {
      format,
      commits: commits.length,
      Emend: score(commits, emend({})),
      'with `order`': score(commits, emend({ order: true })),
      peer,
      'the peer': score(commits, peerEdit),
    };
  });
  report('Commits that come out as their owners typed them', rows);
}
