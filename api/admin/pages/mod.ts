export { showFailures, submitFailures } from "./failures.tsx";
export { showPosts } from "./posts.tsx";
export { showQueue, submitQueue } from "./queue.tsx";
export { showSpamWords, submitSpamWords } from "./spam-words.tsx";
export { showUsers, submitUser } from "./users.tsx";
