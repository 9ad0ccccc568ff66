// The entry of embed.js: puts likes and comments wherever the page has a script tag for it.
import { render } from "preact";
import { uiLang } from "../../common/lang.ts";
import { postIdFromUrlPath } from "../../common/url-post-id.ts";
import { api } from "../community/client.ts";
import { switchToBearerTokens } from "./bearer.ts";
import css from "./embed.css" with { type: "text" };
import { Embed } from "./Embed.tsx";
import { followHostScheme } from "./scheme.ts";

const base = new URL(".", import.meta.url);
if (base.origin !== location.origin) switchToBearerTokens(base.href);

// Unlike a <style> element, a constructed sheet needs nothing from the host's CSP.
const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

for (const script of document.scripts) {
  if (script.src === import.meta.url) mount(script);
}

function mount(script: HTMLScriptElement): void {
  const host = document.createElement("novablog-comments");
  if (document.body.contains(script)) script.after(host);
  else (document.querySelector("main") ?? document.body).append(host);

  const container = document.createElement("div");
  container.className = "nb-embed";
  const shadow = host.attachShadow({ mode: "open" });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(container);
  followHostScheme(host.parentElement!, container, script.dataset.theme);

  const pageLang = script.dataset.lang || script.closest("[lang]")?.getAttribute("lang");
  const lang = uiLang(pageLang || navigator.language);
  container.lang = lang === "zh" ? "zh-CN" : "en";
  const postId = script.dataset.postId || postIdFromUrlPath(location.pathname);
  render(<Embed base={base.href} postId={postId} lang={lang} />, container);
  // A view that is not counted is nothing to trouble the reader with.
  api(base.href, "views", "POST", { post_id: postId }).catch(() => {});
}
