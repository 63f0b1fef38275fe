import type { ConfigDocument, Prompt } from 'emend';
import { itemOf, updateNames } from './_lists.ts';
import { FOLDED, FORMATTERS, RENAMED, RETIRED } from './_names.ts';

export function upgradeLinters(doc: ConfigDocument, prompt: Prompt): void {
  replaceFlag(doc, 'linters.disable-all', 'none');
  replaceFlag(doc, 'linters.enable-all', 'all');
  doc.move('linters-settings', 'linters.settings');
  splitOffFormatters(doc);
  upgradeSettings(doc, prompt);
  disableChecks(doc);
  for (const list of [...doc.find('linters.enable'), ...doc.find('linters.disable')]) updateNames(doc, list);
}

function replaceFlag(doc: ConfigDocument, flag: string, value: string): void {
  if (doc.get(flag) === true) {
    doc.rename(flag, 'default');
    doc.set('linters.default', value);
  } else doc.remove(flag);
}

function splitOffFormatters(doc: ConfigDocument): void {
  const enablesAll = doc.get('linters.default') === 'all';
  for (const name of FORMATTERS) {
    const enabled = itemOf(doc, 'linters.enable', name);
    if (enabled) doc.move(enabled, 'formatters.enable[-1]', { prune: true });
    else if (enablesAll && !itemOf(doc, 'linters.disable', name)) doc.append('formatters.enable', name);
  }
  for (const name of FORMATTERS) doc.move(`linters.settings.${name}`, `formatters.settings.${name}`, { prune: true });
  doc.update('formatters.settings.goimports.local-prefixes', (old) => (typeof old === 'string' ? old.split(',') : old));
}

function upgradeSettings(doc: ConfigDocument, prompt: Prompt): void {
  for (const name of RETIRED) doc.remove(`linters.settings.${name}`, { prune: true });
  for (const [name, successor] of RENAMED) doc.rename(`linters.settings.${name}`, successor, { ifExists: 'keep' });
  for (const name of FOLDED.keys()) {
    const note = `${name} is now a part of staticcheck: merge its settings into that linter's`;
    if (doc.commentOut(`linters.settings.${name}`, note)) prompt.warn(note);
  }
  doc.rename('linters.settings.misspell.ignore-words', 'ignore-rules');
  doc.rename('linters.settings.forbidigo.forbid[*].p', 'pattern');
  for (const item of doc.find('linters.settings.forbidigo.forbid[*]')) {
    if (typeof doc.get(item) === 'string') doc.move(item, [...item, 'pattern']);
  }
}

/** Disabling stylecheck must not disable all of staticcheck, so the item becomes `-ST*` among that linter's checks. */
function disableChecks(doc: ConfigDocument): void {
  const checks = 'linters.settings.staticcheck.checks';
  for (const [name, pattern] of FOLDED) {
    const disabled = itemOf(doc, 'linters.disable', name);
    if (!disabled || itemOf(doc, 'linters.disable', 'staticcheck')) continue;
    doc.setDefault(checks, ['all']);
    doc.move(disabled, `${checks}[-1]`, { prune: true });
    doc.set(`${checks}[-1]`, `-${pattern}`);
  }
}
