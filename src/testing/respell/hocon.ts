/** HOCON without the braces that a longer key can stand for. Values, substitutions and includes keep their text. */
import type { ConfigDocument } from '../../document/basics/types.js';
import type { MemberNode } from '../../formats/hocon/nodes.js';

export async function hoconAsDotted(doc: ConfigDocument): Promise<string> {
  const { parseSyntax } = await import('../../formats/hocon/parser.js');
  const text = doc.toString();
  const { root } = parseSyntax(text);
  if (root.kind !== 'object') return text;

  function lines(member: MemberNode, prefix: string): string[] {
    if (member.kind === 'include') return [`${text.slice(member.start, member.end)}\n`];
    const { key, separator, value } = member;
    const path = prefix + text.slice(key[0]!.start, key.at(-1)!.end);
    const appends = separator?.text === '+=';
    const members = value.kind === 'object' && !appends ? value.members : [];
    if (members.length && members.every(({ kind }) => kind === 'field')) {
      return members.flatMap((child) => lines(child, `${path}.`));
    }
    return [`${path} ${appends ? '+=' : '='} ${text.slice(value.start, value.end)}\n`];
  }
  return root.members.flatMap((member) => lines(member, '')).join('');
}
