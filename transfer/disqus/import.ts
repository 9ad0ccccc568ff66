import { type ForeignComment, ForeignComments, isoTime } from "../foreign-comments.ts";
import type { Report } from "../report.ts";
import type { Source } from "../source.ts";
import type { Stage } from "../stage.ts";
import type { StagedImport } from "../target.ts";
import { type Thread, writeThreads } from "../threads.ts";
import { attributeOf, children, readXml, textOf, type XmlElement } from "../xml.ts";

const idOf = (element?: XmlElement): string => attributeOf(element, "dsq:id");
const isSet = (element: XmlElement, name: string): boolean =>
  /^(true|1)$/i.test(textOf(element, name));

function toThread(id: string, thread?: XmlElement): Thread {
  return {
    link: textOf(thread, "link"),
    identifier: textOf(thread, "id"),
    source: `disqus:${textOf(thread, "forum")}`,
    date: isoTime(textOf(thread, "createdAt")),
    heldBecause: thread && isSet(thread, "isDeleted") ? "in a deleted thread" : undefined,
    fallbackId: `disqus-thread-${id || 0}`,
  };
}

function stateOf(post: XmlElement): ForeignComment["state"] {
  if (isSet(post, "isDeleted")) return "deleted";
  if (isSet(post, "isSpam")) return "spam";
  return textOf(post, "isApproved") && !isSet(post, "isApproved") ? "pending" : "approved";
}

function toComment(post: XmlElement): ForeignComment {
  const [author] = children(post, "author");
  return {
    thread: idOf(children(post, "thread")[0]),
    id: idOf(post),
    parentId: idOf(children(post, "parent")[0]),
    name: textOf(author, "name") || textOf(author, "username"),
    email: textOf(author, "email"),
    html: textOf(post, "message"),
    date: isoTime(textOf(post, "createdAt")),
    state: stateOf(post),
  };
}

/** Reads a Disqus export, whose `post` elements are comments. */
export async function read(
  { text }: Source,
  stage: Stage,
  report: Report,
): Promise<StagedImport> {
  const threads = stage.list<Thread>();
  const comments = new ForeignComments(stage, report);
  await readXml(text, {
    "disqus/thread": (thread) => threads.add(idOf(thread) || null, toThread(idOf(thread), thread)),
    "disqus/post": (post) => comments.stage(toComment(post)),
  });
  return (target) => writeThreads(target, comments, (id) => threads.get(id) ?? toThread(id));
}
