import { Fragment, h, isValidElement, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { rawHtml } from "../html.ts";
import { BuildError } from "../report.ts";

/** A component's props. */
export type Props = Record<string, unknown>;

/** An island's props, ready for both sides. builder/browser/mount.ts unpacks them. */
export interface PackedProps {
  /** To render with now, shaped as the browser will have them. */
  props: Props;
  json: string;
  /** The HTML of each piece of JSX in the props. The JSON refers to them by number. */
  slots: string[];
}

/** Prepares props for the trip to the browser, or throws for one that cannot make it. */
export function packProps(island: string, props: Props): PackedProps {
  const slots: string[] = [];
  const tokens = new Map<unknown, object>();

  function pack(value: unknown, path: string, parents: unknown[]): unknown {
    if (typeof value === "string") return value;
    const refuse = (what: string): never => {
      throw new BuildError(
        `<${island}> cannot hydrate: its prop ${path} is ${what}, which cannot be sent to a browser`,
      );
    };
    if (["function", "symbol", "bigint"].includes(typeof value)) refuse(`a ${typeof value}`);
    if (typeof value === "number" && !Number.isFinite(value)) refuse(String(value));
    if (typeof value !== "object" || !value) return value;
    if (parents.includes(value)) refuse("circular");
    const inner = (item: unknown, key: string | number): unknown =>
      pack(item, path ? `${path}.${key}` : String(key), [...parents, value]);

    if (isValidElement(value)) {
      const { children, tpl } = value.props as Props;
      if (value.type === Fragment && !tpl) return inner(children, "children");
      const slot = toSlot(value as VNode<Props>);
      tokens.set(slot, { $slot: slots.push(renderToString(slot)) - 1 });
      return slot;
    }
    if (value instanceof Date) {
      tokens.set(value, { $date: value.getTime() });
      return value;
    }
    if (Array.isArray(value)) return value.map(inner);
    if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
    if (value.constructor && value.constructor !== Object) refuse(`a ${value.constructor.name}`);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
  }

  const packed = pack(props, "", []) as Props;
  // `this` has the value as it was before a date's own `toJSON`.
  function toToken(this: Props, key: string, value: unknown): unknown {
    return tokens.get(this[key]) ?? value;
  }
  const json = JSON.stringify(packed, tokens.size ? toToken : undefined);
  return { props: packed, json, slots };
}

/** JSX as one element with finished HTML inside, where other islands hydrate by themselves. */
function toSlot(node: VNode<Props>): VNode {
  if (typeof node.type !== "string") {
    return h("nova-slot", { style: "display:contents" }, rawHtml(renderToString(node)));
  }
  const { children, ...attributes } = node.props;
  const html = renderToString(h(Fragment, null, children as VNode));
  return h(node.type, attributes, html ? rawHtml(html) : undefined);
}
