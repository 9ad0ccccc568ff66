import { globSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { runProcess } from "../tests/support/process.ts";
import { freePort } from "../tests/support/server.ts";
import { ask } from "./ask.ts";
import { type Server, start } from "./processes.ts";

/** Copies the site's home page and posts to `root`, each with its gzipped twin. */
function precompress(siteDir: string, root: string): void {
  for (const name of globSync(["index.html", "blog/post-*/index.html"], { cwd: siteDir })) {
    const page = Deno.readFileSync(join(siteDir, name));
    Deno.mkdirSync(dirname(join(root, name)), { recursive: true });
    Deno.writeFileSync(join(root, name), page);
    Deno.writeFileSync(join(root, `${name}.gz`), gzipSync(page, { level: 9 }));
  }
}

/**
 * One nginx worker that serves the same pages with the headers of `origin`, at its best: compressed
 * ahead, with every file kept open. It listens without TLS, and with it at `secureOrigin`.
 */
export async function startNginx(
  folder: string,
  siteDir: string,
  origin: string,
): Promise<Server & { secureOrigin: string }> {
  precompress(siteDir, join(folder, "nginx-site"));
  const certificate =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
  await runProcess("openssl", { cwd: folder, args: certificate.split(" ") });
  const added = Object.entries((await ask(`${origin}/`)).headers)
    .filter(([name]) => /^(x-|content-security|referrer|cache|vary)/.test(name))
    .map(([name, value]) => `add_header ${name} "${value}";`);
  const [plain, secure] = [`127.0.0.1:${freePort()}`, `127.0.0.1:${freePort()}`];
  Deno.writeTextFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; events {}
     http {
       access_log off; sendfile on; tcp_nopush on; keepalive_requests 1000000;
       gzip_static on; open_file_cache max=50000 inactive=1h; open_file_cache_valid 1h;
       client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
       uwsgi_temp_path .; scgi_temp_path .;
       server {
         listen ${plain}; listen ${secure} ssl; root nginx-site; ${added.join(" ")}
         ssl_certificate cert.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.3;
       }
     }`,
  );
  // Each open file takes a descriptor.
  const args = [
    "-c",
    'ulimit -n "$(ulimit -Hn)" && exec nginx -p "$0" -c nginx.conf -e stderr',
    folder,
  ];
  const server = await start(new Deno.Command("sh", { args }), `http://${plain}`);
  return { ...server, secureOrigin: `https://${secure}` };
}
