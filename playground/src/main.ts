/** Ties the controls to the example in hand. Each example keeps its edits while another is looked at. */
import { byId } from '../../src/bundle/page/dom.js';
import { Editor } from '../../src/bundle/page/editor.js';
import { Runner } from '../../src/bundle/page/runner.js';
import { View } from '../../src/bundle/page/view.js';
import { Drafts } from './drafts.js';
import { FORMATS } from './formats.js';
import { drawReference, withOperation } from './reference.js';
import type { Example, Job, Language, Operation, Reference, Reply } from './types.js';

/** The build fills these in. */
declare const EXAMPLES: readonly [Example, ...Example[]];
declare const REFERENCE: Reference;
declare const WORKER_CODE: string;

const editors = {
  config: new Editor('config', run),
  target: new Editor('target', run),
  migration: new Editor('migration', run),
};
const choice = byId('example', HTMLSelectElement);
const format = byId('format', HTMLSelectElement);
const language = byId('language', HTMLSelectElement);
const version = byId('version', HTMLInputElement);
const reset = byId('reset', HTMLButtonElement);
const dialog = byId('reference-dialog', HTMLDialogElement);

const view = new View<Reply>(editors);
const runner = new Runner<Job>(WORKER_CODE, show);
const drafts = new Drafts();
const FROM_TWO_FILES = EXAMPLES.find(({ target }) => target !== undefined)!;

const exampleNamed = (name: string): Example => EXAMPLES.find(({ id }) => id === name) ?? EXAMPLES[0];
const chosenLanguage = (): Language => (language.value === 'yaml' ? 'yaml' : 'toml');
/** Where the draft that Reset took away is kept. */
const discarded = ({ id }: Example): string => `${id} before reset`;

function jobOf({ config, target, format, migrations, version }: Example): Job {
  return { config, target, format, migration: migrations[chosenLanguage()], language: chosenLanguage(), version };
}

function open(example: Example): void {
  const job = drafts.get(example.id) ?? jobOf(example);
  choice.value = example.id;
  byId('lesson', HTMLElement).textContent = example.lesson;
  editors.config.setText(job.config);
  editors.target.setText(job.target ?? '');
  editors.migration.setText(job.migration);
  const isWriting = example === FROM_TWO_FILES;
  editors.migration.setReadOnly(isWriting);
  byId('target-pane', HTMLElement).hidden = !isWriting;
  byId('config-title', HTMLElement).textContent = isWriting ? 'Old file' : 'Config';
  byId('migration-title', HTMLElement).textContent = isWriting ? 'Written migration' : 'Migration';
  byId('two-files', HTMLElement).textContent = isWriting ? 'Edit this migration' : 'From two files';
  [format.value, language.value, version.value] = [job.format, job.language, job.version];
  run();
}

function run(): void {
  const example = exampleNamed(choice.value);
  const job: Job = {
    config: editors.config.text,
    format: format.value,
    ...(example === FROM_TWO_FILES
      ? { target: editors.target.text, migration: '' }
      : { migration: editors.migration.text }),
    language: chosenLanguage(),
    version: version.value.trim(),
  };
  // Another format alone is nothing to keep: the ready config would only fail in it on the next visit.
  const ready = { ...jobOf(example), ...(example.config && { format: job.format }) };
  const isEdited = Object.entries(ready).some(([key, value]) => job[key as keyof Job] !== value);
  drafts.set(example.id, isEdited ? job : undefined);
  const canUndo = !isEdited && !!drafts.get(discarded(example));
  reset.textContent = canUndo ? 'Undo reset' : 'Reset';
  reset.disabled = !isEdited && !canUndo && job.format === example.format;
  view.showWorking();
  runner.run(job);
}

function show(reply: Reply): void {
  if (choice.value === FROM_TWO_FILES.id) editors.migration.setText(reply.written ?? '');
  view.show(reply);
}

function choose(example: Example): void {
  history.replaceState(null, '', `#${example.id}`);
  open(example);
}

/** A ready config would only fail in another format, so one of that format takes its place. Nobody's own text does. */
function formatChanged(): void {
  const example = exampleNamed(choice.value);
  const other = EXAMPLES.find(
    (one) => one.config && one !== FROM_TWO_FILES && one.format === format.value && !drafts.get(one.id),
  );
  if (other && example.config && example !== FROM_TWO_FILES && !drafts.get(example.id))
    choose(example.format === format.value ? example : other);
  else run();
}

function languageChanged(): void {
  const { migrations } = exampleNamed(choice.value);
  const isReady = Object.values(migrations).includes(editors.migration.text);
  if (isReady) editors.migration.setText(migrations[chosenLanguage()]);
  run();
}

/** Puts the draft aside, or brings back the one that was. */
function resetOrUndo(): void {
  const example = exampleNamed(choice.value);
  const draft = drafts.get(example.id);
  drafts.set(example.id, draft ? undefined : drafts.get(discarded(example)));
  drafts.set(discarded(example), draft);
  open(example);
  // A disabled button would take the focus with it.
  if (reset.disabled) choice.focus();
}

/** Takes the old file and the written migration to the empty example. It asks before it writes over a draft there. */
function editWritten(): void {
  const own = EXAMPLES.find(({ config }) => !config)!;
  const migration = editors.migration.text;
  if (drafts.get(own.id) && !confirm(`Replace what you typed under “${own.title}”?`)) return;
  drafts.set(own.id, {
    config: editors.config.text,
    format: format.value,
    migration,
    // One that has to write a null is YAML, whatever was chosen.
    language: /^operations:/m.test(migration) ? 'yaml' : chosenLanguage(),
    version: version.value.trim(),
  });
  choose(own);
}

function add(operation: Operation): void {
  const { migration } = editors;
  dialog.close();
  if (choice.value === FROM_TWO_FILES.id) editWritten();
  if (choice.value === FROM_TWO_FILES.id) return;
  migration.setText(withOperation(migration.text, chosenLanguage(), operation));
  const lines = migration.text.trimEnd().split('\n');
  const line = lines.length - Math.max(0, operation.required.length - 1);
  migration.goTo({ pane: 'migration', line, column: lines[line - 1]!.length });
  run();
}

choice.append(...EXAMPLES.map(({ id, title }) => new Option(title, id)));
format.append(...Object.entries(FORMATS).map(([word, label]) => new Option(label, word)));
byId('reference', HTMLElement).append(...drawReference(REFERENCE, add));

version.oninput = run;
choice.onchange = () => choose(exampleNamed(choice.value));
format.onchange = formatChanged;
language.onchange = languageChanged;
reset.onclick = resetOrUndo;
byId('two-files', HTMLElement).onclick = () =>
  choice.value === FROM_TWO_FILES.id ? editWritten() : choose(FROM_TWO_FILES);
byId('show-reference', HTMLElement).onclick = () => dialog.showModal();
byId('close-reference', HTMLElement).onclick = () => dialog.close();
addEventListener('hashchange', () => open(exampleNamed(location.hash.slice(1))));

open(exampleNamed(location.hash.slice(1)));
