/** A document, with the edits that were made to it since it was parsed. */
import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument } from '../document/basics/types.js';
import { editorOf } from '../document/document.js';
import type { Edit } from '../document/edits/edit.js';
import { type StandardSchema, invalidConfig, validateOptions } from '../migrate/text/standard-schema.js';
import { locateNearest } from '../schema/locate.js';

type Parse = (text: string) => ConfigDocument;

/** Edits that only fill a gap, and so give way to a value that turns up in the file. */
export const fallbackEdits = new WeakSet<Edit>();

export class Draft {
  readonly doc: ConfigDocument;
  /** The edits of each call or batch, which stand or fall together. */
  readonly steps: Edit[][] = [];
  /** What the schema made of the last data that passed it. */
  values: unknown;
  /** The latest check, if the schema is asynchronous. */
  pendingCheck: Promise<void> | undefined;
  onStep: (() => void) | undefined;
  /** Why it takes no more edits. */
  closedBecause: string | undefined;

  constructor(
    readonly source: string,
    readonly parse: Parse,
    readonly schema?: StandardSchema,
  ) {
    this.doc = parse(source);
    this.#observe();
  }

  get edits(): readonly Edit[] {
    return editorOf(this.doc).file.edits;
  }

  /** Makes one step of all that `work` does. */
  step<T>(work: () => T): T {
    return editorOf(this.doc).file.atomically(work);
  }

  /** Like `step`, for edits that only fill gaps. */
  fallbackStep<T>(work: () => T): T {
    return this.step(() => {
      const start = this.edits.length;
      const result = work();
      for (const edit of this.edits.slice(start)) fallbackEdits.add(edit);
      return result;
    });
  }

  /** Throws `INVALID_CONFIG` if the schema refuses the data. An asynchronous schema answers through `pendingCheck`. */
  check(): void {
    const { doc, schema } = this;
    if (!schema) return;
    const result = schema['~standard'].validate(
      doc.toJS(),
      validateOptions(editorOf(doc).file.syntax.file.grammar.valuesAreText),
    );
    const valuesOf = (answer: Awaited<typeof result>): unknown => {
      if (answer.issues) throw invalidConfig(answer.issues, (path) => locateNearest(doc, path));
      return answer.value;
    };
    if (!('then' in result)) {
      this.values = valuesOf(result);
      this.pendingCheck = undefined;
      return;
    }
    const pendingCheck = result.then(valuesOf).then((values) => {
      if (this.pendingCheck === pendingCheck) this.values = values;
    });
    // Whoever saves next is told.
    pendingCheck.catch(() => {});
    this.pendingCheck = pendingCheck;
  }

  /** Each call that makes edits is a step. */
  #observe(): void {
    const { file } = editorOf(this.doc);
    file.observer = {
      before: () => {
        if (this.closedBecause) throw new EmendError('BAD_USAGE', this.closedBecause, { file: file.options.file });
      },
      check: () => this.check(),
      after: (edits) => {
        this.steps.push(edits);
        this.onStep?.();
      },
    };
  }
}
