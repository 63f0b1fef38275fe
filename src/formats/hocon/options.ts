import type { ParseOptions } from '../../document/basics/types.js';

export interface HoconOptions extends ParseOptions {
  /** Variables for the substitutions that the file does not define, such as `process.env`. By default, none. */
  env?: Record<string, string | undefined> | undefined;
  /** For a file that may as well be another program's plain `key = value` lines: warns of quotes and brackets that an edit writes. */
  mayBeFlat?: boolean | undefined;
  /**
   * Supplies the local file that an `include` in the file `from` names, or `undefined` if there is none. The returned
   * `file` identifies it: in errors, as the next `from`, and to tell cycles. For a name that ends in neither `.conf`
   * nor `.json`, both are tried before the name itself. URLs, `classpath(...)` and `.properties` files are never asked
   * for. By default, no include is read.
   */
  include?: ((name: string, from: string | undefined) => { text: string; file: string } | undefined) | undefined;
}
