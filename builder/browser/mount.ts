// Shared by every island's bundle. It undoes what builder/render/props.ts did to the props.
import { type ComponentType, h, hydrate } from "preact";

function slotNode({ content }: HTMLTemplateElement): unknown {
  const element = content.firstChild as Element;
  const props: Record<string, unknown> = { dangerouslySetInnerHTML: { __html: element.innerHTML } };
  for (const { name, value } of element.attributes) props[name] = value;
  return h(element.localName, props);
}

/** Hydrates an island, once. Taking its `props` attribute away marks it as done. */
export function mount(component: ComponentType, island: HTMLElement): void {
  const json = island.getAttribute("props");
  if (!json) return;
  island.removeAttribute("props");
  const slots = island.querySelectorAll<HTMLTemplateElement>(":scope>[data-slot]");
  const props = JSON.parse(
    json,
    (_, value) =>
      value?.$slot >= 0
        ? slotNode(slots[value.$slot])
        : value?.$date != null
        ? new Date(value.$date)
        : value,
  );
  hydrate(h(component, props), island);
}
