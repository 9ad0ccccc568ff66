// The entry of embed.js: defines <novablog-comments>, and gives one to each script tag for it.
import { switchToBearerTokens } from "./bearer.ts";
import { defineElement, ELEMENT } from "./element.tsx";
import { keepTypingFromHost } from "./keys.ts";
import { nameParts } from "./parts.ts";
import { followTags } from "./tags.ts";

const base = new URL(".", import.meta.url);

// The same file with another query is another module to the browser.
if (!customElements.get(ELEMENT)) {
  if (base.origin !== location.origin) switchToBearerTokens(base.href);
  nameParts();
  keepTypingFromHost(ELEMENT);
  defineElement(base.href);
  followTags(import.meta.url);
}
