/** An element without its end tag, and what the fixes for it ask about its content. */
import { isBlank } from '../../../parser/markup';
import type { Habits } from '../habits';
import { follow, type Piece, type Tag } from '../pieces';
import type { Scene } from '../scene';

export const NEVER_HAS_CONTENT = /^(br|hr|img|wbr)$/i;

/** An element without its end tag, and what follows its start tag. Pieces count from that tag. */
export interface Unclosed {
  readonly scene: Scene;
  readonly habits: Habits;
  readonly tag: Tag;
  /** The text after the start tag. */
  readonly text: string;
  readonly later: readonly Piece[];
  readonly indent: number;
}

export const parentOf = ({ scene }: Unclosed): string =>
  scene.tags.parentAt(scene.from)?.name ?? '';

export const startsWithCdata = ({ scene, text }: Unclosed): boolean =>
  isBlank(text) && scene.text.startsWith('<![CDATA[', scene.to + text.length);

export const lineBreaksIn = (text: string): number => text.split('\n').length - 1;

/** The pieces that start or end at the level of the first. */
export function topLevel(pieces: readonly Piece[]): Piece[] {
  const open: string[] = [];
  return pieces.filter(({ tag }) => {
    const wasOutside = open.length === 0;
    if (tag) follow(open, tag);
    return wasOutside || open.length === 0;
  });
}

export const hasLooseText = (pieces: readonly Piece[]): boolean =>
  topLevel(pieces).some(({ tag, text }) => tag?.kind !== 'start' && !isBlank(text));

/** All are well-formed, and each end tag is that of the innermost element. */
export function pairUp(pieces: readonly Piece[]): boolean {
  const open: string[] = [];
  for (const { tag, isBroken } of pieces) {
    if (isBroken || (tag?.kind === 'end' && open.pop() !== tag.name)) return false;
    if (tag?.kind === 'start') open.push(tag.name);
  }
  return open.length === 0;
}
