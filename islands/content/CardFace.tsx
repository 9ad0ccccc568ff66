import type { ComponentChildren, HTMLAttributes, JSX } from "preact";

/** What a card shows. */
export interface CardContent {
  title?: ComponentChildren;
  description?: ComponentChildren;
  /** Any CSS colour or gradient. */
  color?: string;
}

type Props = CardContent & Omit<HTMLAttributes<HTMLSpanElement>, "title">;

/** A band of colour over a title and a description. It is all spans, so a button may hold it. */
export function CardFace({ title, description, color, ...attributes }: Props): JSX.Element {
  return (
    <span class="card-face" {...attributes}>
      <span class="card-band" style={color && { background: color }} />
      <b>{title}</b> <span>{description}</span>
    </span>
  );
}
