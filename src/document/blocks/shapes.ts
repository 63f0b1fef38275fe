/** The kinds of comment that one line shows by itself. Shapes come first; tools are named only where no shape tells. */
import { commentText } from './words.js';

const anyOf = (patterns: readonly RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

const FOR_THE_FILE = anyOf([
  /^\s*#(?:!|:schema\b|cloud-config\b|%|@ load\b)/,
  /^\s*(?:#|;+|\/[/*])\s*(?:yaml-language-server:|\$schema\b|(?:vim?|ex|kate):\s|-\*-.*-\*-|SPDX-|@package\b)/,
  /^\s*(?:#|\/[/*])\s*[a-z][\w-]*[ :-](?:(?:disable|ignore|skip)[-_]file\b|disable(?: rule:.*)?\s*$)(?<!: disable\s*)/,
]);

const SUPPRESS = /(?:ignore|disable|skip|allow|allowlist|suppress|exclude)/.source;

const FOR_THE_NEXT_ENTRY = anyOf([
  // checkov:skip=..., tfsec:ignore:..., cspell:words
  /^[a-z][\w-]*:[a-z][\w-]*(?:[:=[( ]|$)/,
  // prettier-ignore, yamllint disable-line, zizmor: ignore[...], pragma: allowlist secret
  new RegExp(
    String.raw`^[a-z][\w-]*(?:-${SUPPRESS}(?![\w-]*\s*[:=] *(?:true|false|[["'\d]|$))\b|:? ${SUPPRESS}[-[(=]\w|: ${SUPPRESS} [^\s#])`,
  ),
  // A tool's name and its arguments.
  /^[a-z]+-[\w-]+: \S*\$\{/,
  /^[a-z][\w-]*: [a-zA-Z]+=\S+ [a-zA-Z]+=/,
  /^(?:no(?:qa|sec|lint|semgrep|inspection)|NO(?:QA|SONAR|LINT))\b/,
  /^(?:renovate|dependabot|ratchet|updatecli|pragma|lgtm|codeql|shellcheck|hadolint|trunk-ignore)(?:[:[(]| \w+=)/,
  /^(?:@(?!section\b)[a-z]|\+[a-z]+[:=]|\{\s*"\$|language=\w|x-[\w-]+$|type: ignore\b|fmt: skip\b)/,
]);

const RULE = /[-=*#~_/;+─━═]/.source;

const HEADING = anyOf([
  new RegExp(String.raw`^\s*(?:#|;|\/[/*])\s*(${RULE})\1\1`),
  new RegExp(String.raw`^\s*(?:(?:#|;|\/[/*])\s*${RULE}{2}|##|;;) .*\S ${RULE}{2,}\s*$`),
  /^\s*(?:#|;|\/\/)[^=:]*\S [-=─━═]{4,}\s*$/,
  /^\s*(?:#+|\/\/)\s*(?:@section\b|MARK:)/,
]);

/** A line for tools about the whole file, such as a shebang or an editor's modeline. */
export const isFileDirective = (row: string): boolean => FOR_THE_FILE.test(row);

/** A comment that tells another program something about one entry. */
export const isDirective = (comment: string): boolean => FOR_THE_NEXT_ENTRY.test(commentText(comment));

/** Whom a directive speaks to. */
export const toolOf = (directive: string): string | undefined => /[\w-]+/.exec(commentText(directive))?.[0];

/** A title between rules, or one of the rules around it. */
export const isBanner = (row: string): boolean => HEADING.test(row);

/** A few words that name something, and say nothing of it. */
export function isTitle(row: string): boolean {
  const words = commentText(row);
  return /^[\p{L}\d][^\n]*[^.!?,;]$/u.test(words) && !/:\/\/|: /.test(words) && words.split(/\s+/).length <= 5;
}

/** A title in capitals, as opposed to a warning or an order. */
export const isShouted = (title: string): boolean =>
  /^\p{Lu}{2,}(?:[ &/-]+\p{Lu}+)*$/u.test(commentText(title)) &&
  !/\b(?:NOT?|NEVER|MUST|ONLY|THIS|ME|TODO|FIXME|XXX|HACK|NOTE|WARNING|CAUTION|DANGER|IMPORTANT|REQUIRED|OPTIONAL|DEPRECATED|EXPERIMENTAL|TEMP\w*)\b/.test(
    title,
  );
