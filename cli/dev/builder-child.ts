// The other end of builder-process.ts: builds whenever it is asked to.
import process from "node:process";
import { Builder } from "../../builder/build.ts";
import type { Plugin } from "../../builder/plugin.ts";
import type { Message } from "./builder-process.ts";
import { CLIENT_URL } from "./live-reload.ts";

const liveReload: Plugin = {
  name: "live-reload",
  page: (page, { site }): void => page.addScript(`import "${CLIENT_URL}?base=${site.base}"`),
};

const builder = new Builder({ ...JSON.parse(process.argv[2]), plugins: [liveReload] });
const send = (message: Message): Promise<unknown> =>
  new Promise((sent) => process.send!(message, sent));

process.on(
  "message",
  async () => send({ ...await builder.build(send), codeFiles: builder.codeFiles }),
);
process.on("disconnect", () => process.exit());
