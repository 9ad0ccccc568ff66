const M_ARENA_MAX = -8;

/**
 * Has glibc share one pool among threads, which saves about 2 MB under load. `MALLOC_ARENA_MAX`
 * does the same, but an executable cannot set its own environment.
 */
export function shareOneMemoryPool(): void {
  if (Deno.build.os !== "linux") return;
  try {
    const libc = Deno.dlopen("libc.so.6", {
      mallopt: { parameters: ["i32", "i32"], result: "i32" },
    });
    libc.symbols.mallopt(M_ARENA_MAX, 1);
    libc.close();
  } catch {
    // Another C library has habits of its own.
  }
}
