import { fitPostId } from "../../common/url-post-id.ts";
import { readContentFolder } from "../content-folder.ts";
import {
  type Destination,
  type ForeignComment,
  ForeignComments,
  isoTime,
} from "../foreign-comments.ts";
import { counted, type Report } from "../report.ts";
import type { Stage } from "../stage.ts";
import type { StagedImport } from "../target.ts";
import { attributeOf, children, readXml, textOf, type XmlElement } from "../xml.ts";
import { embedPostId, type Page, PostFinder } from "./match.ts";

interface Thread extends Page {
  forum: string;
  date?: string;
  deleted: boolean;
}

const UNMATCHED = "These threads match no post, and are kept under the ids shown. " +
  "To attach one: novablog move-post ID POST";

const MISSING_THREAD: Thread = { link: "", identifier: "", forum: "", deleted: false };

const idOf = (element?: XmlElement): string => attributeOf(element, "dsq:id");
const isSet = (element: XmlElement, name: string): boolean =>
  /^(true|1)$/i.test(textOf(element, name));

function toThread(thread: XmlElement): Thread {
  return {
    link: textOf(thread, "link"),
    identifier: textOf(thread, "id"),
    forum: textOf(thread, "forum"),
    date: isoTime(textOf(thread, "createdAt")),
    deleted: isSet(thread, "isDeleted"),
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
  text: AsyncIterable<string>,
  stage: Stage,
  report: Report,
): Promise<StagedImport> {
  const threads = stage.list<Thread>();
  const comments = new ForeignComments(stage, report);
  await readXml(text, {
    "disqus/thread": (thread) => threads.add(idOf(thread) || null, toThread(thread)),
    "disqus/post": (post) => comments.stage(toComment(post)),
  });

  return async (target) => {
    const finder = new PostFinder(target.site, readContentFolder(target.contentDir));
    const destinations = new Map<string, Destination>();
    const unmatched = new Map<string, { link: string; count: number }>();

    function destinationOf(threadId: string): Destination {
      const thread = threads.get(threadId) ?? MISSING_THREAD;
      const found = finder.find(thread);
      const postId = found ?? embedPostId(thread) ?? fitPostId(`disqus-thread-${threadId || 0}`);
      if (!found) unmatched.getOrInsert(postId, { link: thread.link || "no address", count: 0 });
      return {
        postId,
        source: `disqus:${thread.forum}`,
        date: thread.date,
        heldBecause: thread.deleted ? "in a deleted thread" : undefined,
      };
    }

    await comments.write(target, (threadId) => {
      const destination = destinations.getOrInsertComputed(threadId, destinationOf);
      const stray = unmatched.get(destination.postId);
      if (stray) stray.count++;
      return destination;
    });
    for (const [id, { link, count }] of unmatched) {
      report.note(UNMATCHED, `${id}  (${counted(count, "comment")}, ${link})`);
    }
  };
}
