/** The questions of a run, as a form. */
import { element } from './dom.js';
import type { Answer, Question } from './job.js';

export class QuestionForm {
  readonly answers = new Map<string, Answer>();
  /** A question that is asked again keeps its element, and so the focus. */
  private fields = new Map<string, HTMLElement>();
  private groups = 0;

  constructor(
    private readonly list: HTMLElement,
    private readonly onAnswer: () => void,
  ) {}

  show(questions: readonly Question[]): void {
    const earlier = this.fields;
    this.fields = new Map(questions.map((one) => [one.id, earlier.get(one.id) ?? this.fieldFor(one)]));
    for (const [id, field] of earlier) if (!this.fields.has(id)) field.remove();
    [...this.fields.values()].forEach((field, index) => {
      if (this.list.children[index] !== field) this.list.insertBefore(field, this.list.children[index] ?? null);
    });
    // A default may depend on the config, or on an earlier answer.
    for (const question of questions) this.fill(question);
  }

  clear(): void {
    this.answers.clear();
    this.show([]);
  }

  private fill({ id, kind, answer }: Question): void {
    const inputs = this.fields.get(id)!.querySelectorAll('input');
    if (kind === 'text' && !this.answers.has(id)) inputs[0]!.value = String(answer);
    if (kind === 'choose') inputs[Number(answer)]!.checked = true;
    if (kind === 'confirm') inputs[answer ? 0 : 1]!.checked = true;
  }

  private fieldFor({ id, kind, message, choices }: Question): HTMLElement {
    const answer = (value: Answer): void => {
      this.answers.set(id, value);
      this.onAnswer();
    };
    if (kind === 'info') return element('p', 'message', message);
    if (kind === 'text') {
      const input = element('input', '');
      input.oninput = () => answer(input.value);
      return element('label', 'question', element('span', 'message', message), input);
    }
    const name = `question-${this.groups++}`;
    const options = (kind === 'confirm' ? ['Yes', 'No'] : choices).map((label, index) => {
      const input = Object.assign(element('input', ''), { type: 'radio', name });
      input.onchange = () => answer(kind === 'confirm' ? index === 0 : index);
      return element('label', '', input, label);
    });
    return element('fieldset', 'question', element('legend', 'message', message), ...options);
  }
}
