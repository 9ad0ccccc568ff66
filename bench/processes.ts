import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { taskFlags } from "../cli/compile/run-flags.ts";
import { freePort, ROOT } from "../tests/support/server.ts";

/** A server on loopback, stopped at the end of an `await using` scope. */
export interface Server extends AsyncDisposable {
  origin: string;
  /** From the start of the process to the first page. */
  startMs: number;
  pid: number;
}

/** What NovaBlog is started on, and how. */
export interface Installation {
  siteDir: string;
  dbPath: string;
  /** A compiled file to run instead of the source. */
  executable?: string;
}

async function start(
  command: (port: number) => Deno.Command,
  firstPage: string,
): Promise<Server> {
  const port = freePort();
  const origin = `http://127.0.0.1:${port}`;
  const began = performance.now();
  const child = command(port).spawn();
  const answers = (): Promise<boolean> =>
    fetch(origin + firstPage).then((page) => page.bytes().then(() => page.ok), () => false);
  while (!await answers()) {
    if (performance.now() - began > 60_000) {
      child.kill();
      throw new Error(`Nothing serves ${origin}${firstPage}`);
    }
    await sleep(5);
  }
  return {
    origin,
    startMs: performance.now() - began,
    pid: child.pid,
    async [Symbol.asyncDispose](): Promise<void> {
      child.kill();
      await child.status;
    },
  };
}

/** A process's resident memory, now or at its peak so far; 0 once it has ended. */
export function residentMb(pid: number, which: "VmRSS" | "VmHWM" = "VmRSS"): number {
  try {
    return Number(Deno.readTextFileSync(`/proc/${pid}/status`).match(`${which}:\\s+(\\d+)`)![1]) /
      1024;
  } catch {
    return 0;
  }
}

/** `novablog`, from `executable` or else from source as its task runs it. */
export function novablogCommand(
  executable: string | undefined,
  args: string[],
  env: Record<string, string>,
): Deno.Command {
  return new Deno.Command(executable ?? Deno.execPath(), {
    args: executable ? args : ["run", ...taskFlags(), join(ROOT, "main.ts"), ...args],
    env,
    stdout: "null",
  });
}

export function startNovaBlog({ siteDir, dbPath, executable }: Installation): Promise<Server> {
  const env = { HOST: "127.0.0.1", SITE_DIR: siteDir, DB_PATH: dbPath, RATE_LIMIT: "off" };
  return start((port) => novablogCommand(executable, [], { ...env, PORT: String(port) }), "/");
}

/** One nginx worker serving `page`'s own bytes and headers at `/`, from `folder`. */
export async function startNginx(
  folder: string,
  page: Uint8Array,
  headers: Headers,
): Promise<Server> {
  await Deno.writeFile(join(folder, "index.html"), page);
  const added = [...headers].filter(([name]) => !/^(date|etag|content-(type|length))$/.test(name))
    .map(([name, value]) => `add_header ${name} "${value}";`);
  return start((port) => {
    Deno.writeTextFileSync(
      join(folder, "nginx.conf"),
      `daemon off; master_process off; pid nginx.pid; events {}
       http {
         access_log off; sendfile on; tcp_nopush on; keepalive_requests 1000000;
         client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
         uwsgi_temp_path .; scgi_temp_path .;
         server { listen 127.0.0.1:${port}; root .; ${added.join(" ")} }
       }`,
    );
    return new Deno.Command("nginx", { args: ["-p", folder, "-c", "nginx.conf", "-e", "stderr"] });
  }, "/index.html");
}
