/** Whether the server's policy lets a page of the site load the script at `src`. */
export function isAllowedScript(
  src: string,
  { url, scriptHosts = [] }: { url: string; scriptHosts?: string[] },
): boolean {
  const { origin } = new URL(url);
  // A site is tried out on http, and `//host/…` will be https where it is published.
  const from = URL.parse(src.replace(/^\/\//, "https://"), url)?.origin ?? "";
  return [origin, ...scriptHosts].some((host) => {
    const [start, end] = host.split("*");
    return end ? from.startsWith(start) && from.endsWith(end) : from === host;
  });
}
