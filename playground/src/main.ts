/** Ties the controls to the example in hand. Each example keeps its edits while another is looked at. */
import { byId } from '../../src/bundle/page/dom.js';
import { Editor } from '../../src/bundle/page/editor.js';
import { Runner } from '../../src/bundle/page/runner.js';
import type { Outcome } from '../../src/bundle/page/types.js';
import { View } from '../../src/bundle/page/view.js';
import { Drafts } from './drafts.js';
import { FORMATS } from './formats.js';
import { drawReference, withOperation } from './reference.js';
import type { Example, Job, Language, Operation, Reference } from './types.js';

/** The build fills these in. */
declare const EXAMPLES: readonly [Example, ...Example[]];
declare const REFERENCE: Reference;
declare const WORKER_CODE: string;

const editors = { config: new Editor('config', run), migration: new Editor('migration', run) };
const choice = byId('example', HTMLSelectElement);
const format = byId('format', HTMLSelectElement);
const language = byId('language', HTMLSelectElement);
const version = byId('version', HTMLInputElement);
const reset = byId('reset', HTMLButtonElement);
const dialog = byId('reference-dialog', HTMLDialogElement);

const view = new View<Outcome>(editors);
const runner = new Runner<Job>(WORKER_CODE, (outcome) => view.show(outcome));
const drafts = new Drafts();

const exampleNamed = (name: string): Example => EXAMPLES.find(({ id }) => id === name) ?? EXAMPLES[0];
const chosenLanguage = (): Language => (language.value === 'yaml' ? 'yaml' : 'toml');
/** Where the draft that Reset took away is kept. */
const discarded = ({ id }: Example): string => `${id} before reset`;

function jobOf({ config, format, migrations, version }: Example): Job {
  return { config, format, migration: migrations[chosenLanguage()], language: chosenLanguage(), version };
}

function open(example: Example): void {
  const job = drafts.get(example.id) ?? jobOf(example);
  choice.value = example.id;
  byId('lesson', HTMLElement).textContent = example.lesson;
  editors.config.setText(job.config);
  editors.migration.setText(job.migration);
  [format.value, language.value, version.value] = [job.format, job.language, job.version];
  run();
}

function run(): void {
  const example = exampleNamed(choice.value);
  const job: Job = {
    config: editors.config.text,
    format: format.value,
    migration: editors.migration.text,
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

function choose(example: Example): void {
  history.replaceState(null, '', `#${example.id}`);
  open(example);
}

/** A ready config would only fail in another format, so one of that format takes its place. Nobody's own text does. */
function formatChanged(): void {
  const example = exampleNamed(choice.value);
  const other = EXAMPLES.find((one) => one.config && one.format === format.value && !drafts.get(one.id));
  if (other && example.config && !drafts.get(example.id)) choose(example.format === format.value ? example : other);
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

function add(operation: Operation): void {
  const { migration } = editors;
  dialog.close();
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
byId('show-reference', HTMLElement).onclick = () => dialog.showModal();
byId('close-reference', HTMLElement).onclick = () => dialog.close();
addEventListener('hashchange', () => open(exampleNamed(location.hash.slice(1))));

open(exampleNamed(location.hash.slice(1)));
