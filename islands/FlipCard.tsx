import type { ComponentChildren, JSX } from "preact";
import { CardFace } from "./content/CardFace.tsx";
import { Flipper } from "./content/Flipper.tsx";

interface Props {
  frontTitle?: ComponentChildren;
  frontDescription?: ComponentChildren;
  frontColor?: string;
  backTitle?: ComponentChildren;
  backDescription?: ComponentChildren;
  backColor?: string;
}

/** A card that turns over when pressed. */
export default function FlipCard(props: Props): JSX.Element {
  const { frontTitle, frontDescription, frontColor } = props;
  const { backTitle, backDescription, backColor = "var(--color-star)" } = props;
  return (
    <Flipper>
      <CardFace title={frontTitle} description={frontDescription} color={frontColor} />
      <CardFace title={backTitle} description={backDescription} color={backColor} />
    </Flipper>
  );
}
