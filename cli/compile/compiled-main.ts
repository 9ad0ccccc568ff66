// Where the result of `deno compile` starts.

// Deno unpacks addons into TMPDIR, and loads them from there. The usual one may be noexec.
const cache = Deno.env.get("XDG_CACHE_HOME");
if (cache && !Deno.env.get("TMPDIR")) {
  try {
    const folder = `${cache}/novablog-addons`;
    Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    Deno.removeSync(Deno.makeTempFileSync({ dir: folder }));
    Deno.env.set("TMPDIR", folder);
  } catch {
    // It cannot be written to, so the usual one is the better guess.
  }
}

await import("../../main.ts");
