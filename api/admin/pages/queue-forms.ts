import { refusedForm } from "../../pages/forms.ts";
import type { AppContext } from "../../services.ts";
import { decide } from "../decisions.ts";
import { purge } from "../purge.ts";
import { approveAndReply } from "../reply.ts";
import { banWriter, fileFound } from "../sweeps.ts";
import { undoAction } from "../undo.ts";
import { showQueue } from "./queue.tsx";
import { submitUser } from "./users.tsx";
import { backWith } from "./view.ts";

/** Takes any of the forms on the page of comments. */
export async function submitQueue(c: AppContext): Promise<Response> {
  const { services } = c.env;
  const form = new URLSearchParams(await c.req.text());
  const values = Object.fromEntries(form);
  if (form.has("user")) return submitUser(c);
  if (form.has("undo")) return backWith(c, { done: "undo", ...await undoAction(services, values) });
  if (form.has("reply_to")) {
    try {
      await approveAndReply(c, values.reply_to, values);
      return backWith(c, { done: "reply" });
    } catch (thrown) {
      return showQueue(c, refusedForm(c, thrown, values));
    }
  }
  const ids = form.getAll("id").map(Number);
  const wholeList = { ...c.req.query(), seen_at: values.seen_at };
  switch (values.action) {
    case "banWriter":
      return backWith(c, {
        done: "banWriter",
        ...await banWriter(services, { comment_id: ids[0] }),
      });
    case "fileFound":
      return backWith(c, { done: "spam", ...await fileFound(services, wholeList) });
    case "purge":
      return backWith(c, { done: "purge", ...await purge(services.db, wholeList) });
  }
  if (ids.length === 0) return backWith(c, { done: "none" });
  const { action, ...outcome } = await decide(services, { ...values, ids });
  return backWith(c, { done: action, ...outcome });
}
