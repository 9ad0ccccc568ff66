import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { animateParticles } from "./content/particles.ts";

interface Props {
  particleCount?: number;
  /** A CSS colour for the dots, or a gradient to put behind them. */
  color?: string;
  speed?: number;
  children?: ComponentChildren;
}

/** Moving, linked dots behind its children. */
export default function ParticleBackground(props: Props): JSX.Element {
  const { particleCount = 50, color, speed = 1, children } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => animateParticles(canvas.current!, particleCount, speed), [particleCount, speed]);
  const style = color?.includes("gradient(") ? { background: color, color: "#fff" } : { color };
  return (
    <div class="particles">
      <canvas ref={canvas} style={style} aria-hidden="true" />
      <div>{children}</div>
    </div>
  );
}
