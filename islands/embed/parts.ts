import { options, type VNode } from "preact";

/** The documented `::part()` names, by the tag or the class that has them. */
const PARTS = new Map([
  ["h2", "heading"],
  [".nb-comment", "comment"],
  [".nb-button", "button"],
  [".nb-primary", "primary"],
  ["textarea", "field"],
  ["input", "field"],
  ["dialog", "dialog"],
]);

/** Names the parts as they are rendered, so that NovaBlog's own pages need not carry the names. */
export function nameParts(): void {
  const previous = options.vnode;
  options.vnode = (vnode: VNode<Record<string, unknown>>): void => {
    const { type, props } = vnode;
    if (typeof type === "string" && props.type !== "checkbox") {
      const classes = String(props.class ?? "").split(" ").map((name) => `.${name}`);
      const names = [type, ...classes].flatMap((key) => PARTS.get(key) ?? []);
      if (type === "button" && "aria-pressed" in props) names.push("button");
      if (names.length) props.part = names.join(" ");
    }
    previous?.(vnode);
  };
}
