import { eastAsianWidth } from 'get-east-asian-width';

/** How many columns text takes in an editor. */
export function widthOf(text: string): number {
  if (!/[\u0300-\uffff]/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (/\p{Emoji_Presentation}|\ufe0f/u.test(segment)) width += 2;
    else if (!/^[\p{Cf}\p{M}]/u.test(segment)) width += eastAsianWidth(segment.codePointAt(0)!);
  }
  return width;
}
