import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { findPackage, INSTALLED } from "./working-copy.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** The runtime that npm installed beside NovaBlog, which needs no install script; else any. */
function denoPath() {
  const { platform, arch } = process;
  const name = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`;
  const folder = findPackage(name, findPackage("deno", INSTALLED) ?? INSTALLED);
  const file = folder && join(folder, platform === "win32" ? "deno.exe" : "deno");
  return file && existsSync(file) ? file : globalThis.Deno?.execPath() ?? "deno";
}

/** npx starts a command through a shell, which may die of a signal without passing it on. */
function watchNpx(onEnd) {
  if (process.env.npm_command !== "exec") return;
  const parent = process.ppid;
  return setInterval(() => process.ppid === parent || onEnd(), 500);
}

/** Runs Deno on this terminal, passing signals on to it. Gives its exit code. */
export function runDeno(args, env = {}) {
  const given = Object.entries(env).filter(([, value]) => value !== undefined);
  const child = spawn(denoPath(), args, {
    stdio: "inherit",
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", ...Object.fromEntries(given) },
  });
  // Windows sends Ctrl+C to the child as well, and `kill` there would not let it finish.
  // Under Deno, `child.kill` would report the signal in place of the child's own exit code.
  const forward = (signal) => process.platform === "win32" || process.kill(child.pid, signal);
  const listeners = SIGNALS.map((signal) => [signal, () => forward(signal)]);
  for (const [signal, listener] of listeners) process.on(signal, listener);
  const watch = watchNpx(() => forward("SIGTERM"));
  return new Promise((resolve, reject) => {
    child.on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
    child.on("error", ({ message }) => {
      const advice = "Install NovaBlog with its optional dependencies, or put deno on the PATH";
      reject(new Error(`Deno did not start (${message}). ${advice}.`));
    });
  }).finally(() => {
    clearInterval(watch);
    for (const [signal, listener] of listeners) process.off(signal, listener);
  });
}
