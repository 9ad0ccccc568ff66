// Runs in every page under `deno task dev`. live-reload.ts is the other end.

const overlay = document.createElement("pre");
overlay.id = "novablog-errors";
overlay.role = "alert";
overlay.style.cssText = `position: fixed; inset: 0; z-index: 9999; margin: 0; padding: 2rem;
  overflow: auto; white-space: pre-wrap; font: 15px/1.6 ui-monospace, monospace;
  color: #ffd9d9; background: #1c1017f5; border-top: 4px solid #ff6b6b`;

/** Whether this page is one of the files, or has loaded one. Their paths leave out the site's base. */
function isAffected(paths) {
  const loaded = performance.getEntriesByType("resource").map(({ name }) => name);
  const own = [location.href, ...loaded]
    .map((url) => decodeURIComponent(new URL(url).pathname).replace(/\/$/, "/index.html"));
  const base = new URL(import.meta.url).searchParams.get("base") ?? "/";
  const isMissing = performance.getEntriesByType("navigation")[0]?.responseStatus === 404;
  return isMissing || paths.some((path) => own.includes(base + path.slice(1)));
}

function listen(isRetry) {
  const socket = new WebSocket(new URL("socket", import.meta.url).href.replace("http", "ws"));
  socket.onopen = () => isRetry && location.reload();
  socket.onclose = () => setTimeout(listen, 1000, true);
  socket.onmessage = ({ data }) => {
    const { changed, errors } = JSON.parse(data);
    if (changed && isAffected(changed)) location.reload();
    if (!errors) return;
    overlay.textContent = errors.join("\n\n");
    if (errors.length) document.body.append(overlay);
    else overlay.remove();
  };
}

listen(false);
