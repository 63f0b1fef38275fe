/** A page as one file, which may load nothing and send nothing. */
import { createHash } from 'node:crypto';

export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

const hashOf = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

/** Each comment such as `<!-- style -->` in `template` stands for a part. `others` are the further ones, as HTML. */
export function pageOf(template: string, code: string, style: string, others: Record<string, string>): string {
  // esbuild escapes `</script`, but an HTML parser also gives `<!--` a meaning there.
  const script = code.replaceAll('<!--', '\\x3c!--');
  // A worker made from a blob is bound by its page's policy, which one loaded from an address is not.
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    'worker-src blob:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const parts = new Map(Object.entries(others))
    .set('policy', `<meta http-equiv="Content-Security-Policy" content="${policy}" />`)
    .set('style', `<style>${style}</style>`)
    .set('script', `<script type="module">${script}</script>`);
  return template.replace(/<!-- (\w+) -->/g, (comment, name: string) => parts.get(name) ?? comment);
}
