import { join } from "node:path";

const ENGLISH =
  "the of static server island comment like render build cache thread memory page route token fast small reader author index query socket stream buffer"
    .split(" ");
const CHINESE = "静态 服务 评论 点赞 构建 缓存 内存 页面 路由 读者 作者 索引 查询 文章 标签 分类"
  .split(" ");
const DAY_MS = 24 * 60 * 60 * 1000;

function postText(n: number): string {
  let seed = n + 1;
  const [words, gap] = n % 5 === 0 ? [CHINESE, ""] : [ENGLISH, " "];
  const word = (): string => words[(seed = seed * 48271 % 2147483647) % words.length];
  const paragraph = (): string =>
    `${
      Array.from({ length: 85 }, word).join(gap)
    } **bold**, [a link](https://example.com/) and \`code\`.`;
  const code = (section: number): string =>
    [
      "```ts",
      `export function f${n}_${section}(a: number): string {`,
      `  const b = a * ${n};`,
      "  return `v${b}`;",
      "}",
      "```",
    ].join("\n");
  const day = new Date(Date.UTC(2000, 0, 1) + n % 9000 * DAY_MS).toISOString().slice(0, 10);
  const head = [
    "---",
    `title: Post ${n}`,
    `description: About post ${n}`,
    `date: ${day}`,
    `pubDate: ${day}`,
    `category: Topic${n % 8}`,
    `tags: [a${n % 20}, b${n % 13}, c${n % 7}]`,
    "---",
  ];
  const sections = [0, 1, 2, 3, 4].flatMap((section) => [
    `## Section ${section}`,
    paragraph(),
    paragraph(),
    "- one\n- two",
    ...section % 2 ? [code(section)] : [],
  ]);
  return `${[head.join("\n"), ...sections].join("\n\n")}\n`;
}

/**
 * Writes a repeatable blog, `post-0.md` onwards, into `folder`. Each post has about 900 words, five
 * sections, two code blocks of its own, three tags and a category. Every fifth is Chinese.
 */
export function writePosts(folder: string, count: number): void {
  Deno.mkdirSync(folder, { recursive: true });
  for (let n = 0; n < count; n++) Deno.writeTextFileSync(join(folder, `post-${n}.md`), postText(n));
}
