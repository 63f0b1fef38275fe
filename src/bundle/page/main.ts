/** The page on which a config's owner upgrades it. */
import { byId, element } from './dom.js';
import { Editor } from './editor.js';
import { type Decoded, decode, utf8 } from './encoding.js';
import type { Job, Reply } from './job.js';
import { QuestionForm } from './questions.js';
import { Runner } from './runner.js';
import { View } from './view.js';

/** `emend bundle` fills these in. */
declare const WORKER_CODE: string;
declare const SETTINGS: {
  /** The formats to choose from. Empty where the project has decided that. */
  choices: string[];
  format?: string;
  encoding?: string;
  /** For a result that has no name, by format. */
  extensions: Record<string, string>;
};

const part = (id: string): HTMLElement => byId(id, HTMLElement);
const picker = byId('picker', HTMLInputElement);
const format = byId('format', HTMLSelectElement);
const encoding = byId('encoding', HTMLSelectElement);

const config = new Editor('config', (isNewText) => (isNewText ? take(undefined) : run()));
const view = new View<Reply>({ config });
const form = new QuestionForm(part('question-list'), run);
const runner = new Runner<Job>(WORKER_CODE, show);

/** The file that the text came from, and how to write one like it. */
const source: { file?: { name: string; bytes: Uint8Array } | undefined; decoded?: Decoded } = {};

/** Starts over, with a file or with the text that was pasted. */
function take(file: typeof source.file, stated = SETTINGS.encoding): void {
  const decoded = decode(file?.bytes ?? new Uint8Array(), stated);
  Object.assign(source, { file, decoded });
  if (file) config.setText(decoded.text);
  part('file-name').textContent = file?.name ?? '';
  part('encoding-field').hidden = decoded.isCertain || !file;
  if (![...encoding.options].some(({ value }) => value === decoded.encoding))
    encoding.add(new Option(decoded.encoding));
  encoding.value = decoded.encoding;
  form.clear();
  run();
}

async function open(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    take({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  } catch {
    fail(`${file.name} cannot be read as a file.`);
  }
}

function run(): void {
  if (!config.text && !source.file) {
    runner.stop();
    return show(undefined);
  }
  view.showWorking();
  runner.run({ text: config.text, file: source.file?.name, format: format.value || undefined, answers: form.answers });
}

function show(reply: Reply | undefined): void {
  const { questions = [], steps = [] } = reply ?? {};
  form.show(questions);
  part('questions').hidden = !questions.length;
  part('step-list').replaceChildren(...steps.map((step) => element('li', 'message', step)));
  part('steps').hidden = !steps.length;
  view.show(reply);
}

const fail = (message: string): void => view.show({ kind: 'failure', message, places: [] });

async function download(): Promise<void> {
  const result = await view.result();
  if (!result) return;
  const extension = SETTINGS.extensions[result.format ?? SETTINGS.format ?? format.value] ?? '';
  try {
    // A converted file is plain UTF-8: its readers may know nothing else.
    const bytes = result.format ? utf8(result.text) : source.decoded!.encode(result.text);
    const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
    Object.assign(element('a', ''), { href, download: result.file ?? `config${extension}` }).click();
  } catch (error) {
    fail((error as Error).message);
  }
}

format.append(...SETTINGS.choices.map((word) => new Option(word)));
part('format-field').hidden = !SETTINGS.choices.length;

format.onchange = run;
encoding.onchange = () => take(source.file, encoding.value);
part('open').onclick = () => picker.click();
// Emptied, so that choosing the same file again is a change too.
picker.onchange = () => void open(picker.files?.[0]).then(() => (picker.value = ''));
part('download').onclick = download;
addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  void open(file);
});

take(undefined);
