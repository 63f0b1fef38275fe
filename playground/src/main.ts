/** Ties the controls to the example in hand. Each example keeps its edits while another is looked at. */
import { byId } from './dom.js';
import { Editor } from './editor.js';
import { FORMATS } from './formats.js';
import { Runner } from './runner.js';
import type { Example, Job, Language } from './types.js';
import { View } from './view.js';

/** The build fills these in. */
declare const EXAMPLES: readonly [Example, ...Example[]];
declare const WORKER_CODE: string;

const editors = { config: new Editor('config'), migration: new Editor('migration') };
const choice = byId('example', HTMLSelectElement);
const format = byId('format', HTMLSelectElement);
const language = byId('language', HTMLSelectElement);
const version = byId('version', HTMLInputElement);
const reset = byId('reset', HTMLButtonElement);
const copy = byId('copy', HTMLButtonElement);

const view = new View(editors);
const runner = new Runner(WORKER_CODE, (outcome) => view.show(outcome));
const drafts = new Map<Example, Job>();

const exampleNamed = (name: string): Example => EXAMPLES.find(({ id }) => id === name) ?? EXAMPLES[0];
const chosenLanguage = (): Language => (language.value === 'yaml' ? 'yaml' : 'toml');

function jobOf({ config, format, migrations, version }: Example): Job {
  return { config, format, migration: migrations[chosenLanguage()], language: chosenLanguage(), version };
}

function open(example: Example): void {
  const job = drafts.get(example) ?? jobOf(example);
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
    config: editors.config.input.value,
    format: format.value,
    migration: editors.migration.input.value,
    language: chosenLanguage(),
    version: version.value.trim(),
  };
  const isEdited = Object.entries(jobOf(example)).some(([key, value]) => job[key as keyof Job] !== value);
  if (isEdited) drafts.set(example, job);
  else drafts.delete(example);
  reset.disabled = !isEdited;
  copy.textContent = 'Copy';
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
  const other = EXAMPLES.find((one) => one.config && one.format === format.value && !drafts.has(one));
  if (other && example.config && !drafts.has(example)) choose(other);
  else run();
}

function languageChanged(): void {
  const { migrations } = exampleNamed(choice.value);
  const isReady = Object.values(migrations).includes(editors.migration.input.value);
  if (isReady) editors.migration.setText(migrations[chosenLanguage()]);
  run();
}

function resetExample(): void {
  const example = exampleNamed(choice.value);
  drafts.delete(example);
  // The button is about to be disabled, and would take the focus with it.
  choice.focus();
  open(example);
}

async function copyText(): Promise<void> {
  try {
    await navigator.clipboard.writeText(view.text);
    copy.textContent = 'Copied';
  } catch {
    copy.textContent = 'Not allowed to copy';
  }
}

choice.append(...EXAMPLES.map(({ id, title }) => new Option(title, id)));
format.append(...Object.entries(FORMATS).map(([word, label]) => new Option(label, word)));

for (const input of [editors.config.input, editors.migration.input, version]) input.addEventListener('input', run);
choice.addEventListener('change', () => choose(exampleNamed(choice.value)));
format.addEventListener('change', formatChanged);
language.addEventListener('change', languageChanged);
reset.addEventListener('click', resetExample);
copy.addEventListener('click', copyText);
addEventListener('hashchange', () => open(exampleNamed(location.hash.slice(1))));

open(exampleNamed(location.hash.slice(1)));
