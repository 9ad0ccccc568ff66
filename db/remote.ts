import { createClient, LibsqlError } from "@libsql/client/http";
import { messageOf } from "../common/errors.ts";
import { Database } from "./database.ts";

const TIMEOUT_MS = 10_000;

async function fetchOrGiveUp(request: Request): Promise<Response> {
  try {
    return await fetch(request, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  } catch (error) {
    throw new LibsqlError(messageOf(error), "UNREACHABLE");
  }
}

/** Connects over HTTP, which keeps no state that a restart of the server could break. */
export function connectRemote(url: string, authToken?: string): Database {
  const client = createClient({ url: url.replace(/^ws/, "http"), authToken, fetch: fetchOrGiveUp });
  const firstRow = ({ rows }: { rows: object[] }): unknown => rows[0] && { ...rows[0] };
  return new Database(client, {
    get: async (statement) => firstRow(await client.execute(statement)),
    write: async (statements) => (await client.batch(statements, "write")).map(firstRow),
    close: () => {},
  }, new URL(url).host);
}
