import { OperatorError } from "../../common/errors.ts";

/** A kind of Linux server that any machine can compile for. */
export interface Target {
  /** As npm spells it. */
  cpu: "x64" | "arm64";
  /** As Deno spells it. */
  triple: string;
}

const TARGETS: Record<string, Target> = {
  "linux-x64": { cpu: "x64", triple: "x86_64-unknown-linux-gnu" },
  "linux-arm64": { cpu: "arm64", triple: "aarch64-unknown-linux-gnu" },
};

/** What `--target` takes. */
export const TARGET_NAMES = Object.keys(TARGETS);

/** The target of that name, or of that name in `deno compile`. */
export function targetNamed(name: string): Target {
  const found = Object.entries(TARGETS).find(([key, { triple }]) => [key, triple].includes(name));
  if (!found) throw new OperatorError(`--target must be ${TARGET_NAMES.join(" or ")}: ${name}`);
  return found[1];
}
