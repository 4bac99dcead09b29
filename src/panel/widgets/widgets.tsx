import type { ComponentChildren, VNode } from 'preact';
import { escapeUnseen } from '../../parser/text';

export const Icon = ({ name }: { name: string }): VNode => (
  <span class={`codicon codicon-${name}`} aria-hidden="true" />
);

interface ButtonProps {
  readonly icon: string;
  readonly label: string;
  readonly pressed?: boolean;
  readonly onClick: () => void;
}

export const IconButton = ({ icon, label, pressed, onClick }: ButtonProps): VNode => (
  <button class="icon" title={label} aria-label={label} aria-pressed={pressed} onClick={onClick}>
    <Icon name={icon} />
  </button>
);

/** Fills a tab that has nothing to list, and says why. */
export function Empty({
  icon,
  title,
  children,
}: {
  icon: string;
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="empty" role="status">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Notice({
  icon,
  children,
}: {
  icon: 'info' | 'warning';
  children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice ${icon}`} role={icon === 'info' ? 'status' : 'alert'}>
      <Icon name={icon} />
      {children}
    </div>
  );
}

export const percent = (fraction: number): string => `${Math.floor(fraction * 100)}%`;

/** A single space between words is left alone. */
const UNSEEN =
  /((?:^ | $| {2,}|(?<=\s) |[^\S ]|[\p{Cc}\p{Cs}\u00ad\u180e\u2060\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069])+)/u;
const SYMBOLS: Partial<Record<string, string>> = { ' ': '·', '\n': '↵', '\t': '→', '\u00a0': '⍽' };

/** Document text, with its white space and control characters made visible. */
export function Visible({ text }: { text: string }): VNode {
  const show = (run: string) =>
    Array.from(run, (each) => SYMBOLS[each] ?? escapeUnseen(each)).join('');
  return (
    <>
      {text
        .split(UNSEEN)
        .map((part, i) => (i % 2 === 0 ? part : <span class="unseen">{show(part)}</span>))}
    </>
  );
}
