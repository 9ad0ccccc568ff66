import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { taskFlags } from "../scripts/compile/run-flags.ts";

const MAIN = fileURLToPath(new URL("../main.ts", import.meta.url));

/** A server on loopback, stopped at the end of an `await using` scope. */
export interface Server extends AsyncDisposable {
  origin: string;
  /** From the start of the process to the first page. */
  startMs: number;
  /** Resident memory in MB: now, or the most so far. */
  memory(which: "VmRSS" | "VmHWM"): number;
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
  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const { port } = probe.addr;
  probe.close();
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
    memory(which): number {
      const status = Deno.readTextFileSync(`/proc/${child.pid}/status`);
      return Number(status.match(`${which}:\\s+(\\d+)`)![1]) / 1024;
    },
    async [Symbol.asyncDispose](): Promise<void> {
      child.kill();
      await child.status;
    },
  };
}

export function startNovaBlog({ siteDir, dbPath, executable }: Installation): Promise<Server> {
  return start((port) =>
    new Deno.Command(executable ?? Deno.execPath(), {
      args: executable ? [] : ["run", ...taskFlags(), MAIN],
      env: {
        HOST: "127.0.0.1",
        PORT: String(port),
        SITE_DIR: siteDir,
        DB_PATH: dbPath,
        RATE_LIMIT: "off",
      },
      stdout: "null",
    }), "/");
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
