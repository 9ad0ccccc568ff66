import { createPrivateKey, type KeyObject } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { messageOf, OperatorError } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import type { HttpsSettings } from "../settings.ts";
import { type Certificate, newKey, parseCertificate, pemOf } from "./certificate.ts";
import { type Failure, failureSchema } from "./schedule.ts";

/** The files of one name at one authority, which only the server's user can read. */
export class CertificateStore {
  readonly #folder: string;
  readonly #name: string;

  constructor({ folder, directory, name }: HttpsSettings) {
    // Apart for each authority, so that a trial's certificate is not served for real.
    const { host, pathname } = new URL(directory);
    this.#folder = resolve(folder, (host + pathname).replace(/[^\w.-]+/g, "_"));
    this.#name = name;
  }

  /** Makes the folder, or throws one line that says why not. */
  prepare(): void {
    try {
      Deno.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      Deno.removeSync(Deno.makeTempFileSync({ dir: this.#folder }));
    } catch (error) {
      throw new OperatorError(`Cannot keep certificates in ${this.#folder}: ${messageOf(error)}`);
    }
  }

  /** The key that the authority knows this server by, made on first use. */
  accountKey(): KeyObject {
    const stored = this.#read("account.key", (text) => createPrivateKey(text));
    if (stored) return stored;
    const key = newKey();
    this.#write("account.key", pemOf(key));
    return key;
  }

  certificate(): Certificate | undefined {
    return this.#read(`${this.#name}.pem`, (text) => parseCertificate(text, this.#name));
  }

  /** Key and chain share a file, so that they are replaced in one step. */
  saveCertificate({ key, chain }: Certificate): void {
    this.#write(`${this.#name}.pem`, key + chain);
  }

  failure(): Failure | undefined {
    return this.#read(
      `${this.#name}.failure.json`,
      (text) => failureSchema.parse(JSON.parse(text)),
    );
  }

  saveFailure(failure: Failure | undefined): void {
    this.#write(`${this.#name}.failure.json`, failure && JSON.stringify(failure));
  }

  /** A damaged file counts as absent, because all of them can be made again. */
  #read<Value>(name: string, parse: (text: string) => Value): Value | undefined {
    const file = join(this.#folder, name);
    try {
      return parse(Deno.readTextFileSync(file));
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      log("warn", "Ignoring a file that cannot be used", { file, error: messageOf(error) });
    }
  }

  /** With no text, removes the file. A full disk is no reason to let the certificate expire. */
  #write(name: string, text: string | undefined): void {
    const file = join(this.#folder, name);
    try {
      if (text === undefined) return rmSync(file, { force: true });
      writeFileSync(`${file}.partial`, text, { mode: 0o600, flush: true });
      Deno.renameSync(`${file}.partial`, file);
    } catch (error) {
      log("error", "Could not save a file for HTTPS", { file, error: messageOf(error) });
    }
  }
}
