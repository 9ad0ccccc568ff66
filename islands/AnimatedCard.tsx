import type { JSX } from "preact";
import { type CardContent, CardFace } from "./content/CardFace.tsx";

/** A card that lifts under the pointer or the keyboard's focus. It needs no hydration. */
export default function AnimatedCard({ title, description, color }: CardContent): JSX.Element {
  return (
    <CardFace class="card-face animated-card" tabindex={0} {...{ title, description, color }} />
  );
}
