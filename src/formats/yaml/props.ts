/** A value's anchor and tag. */
import type { Entry } from '../../document/tree/nodes.js';

const tokensOf = (props: string): string[] => props.match(/#[^\r\n]*|[!&]\S*/g) ?? [];

export const anchorIn = (props: string): string | undefined =>
  tokensOf(props)
    .find((token) => token[0] === '&')
    ?.slice(1);

export const tagIn = (props: string): string | undefined => tokensOf(props).find((token) => token[0] === '!');

export const propsOf = (anchor: string | undefined, tag: string | undefined): string =>
  [anchor && `&${anchor}`, tag].filter(Boolean).join(' ');

/** The anchor that an entry's value is an alias of. */
export const aliasOf = ({ kind, value }: Entry): string | undefined =>
  kind === 'scalar' && value[0] === '*' ? value.slice(1) : undefined;
