import accounts from "./accounts.ts";
import comments from "./comments.ts";
import inserts from "./inserts.ts";
import mail from "./mail.ts";
import moves from "./moves.ts";
import pages from "./pages.ts";
import revisions from "./revisions.ts";

export default [...accounts, ...comments, ...mail, ...pages, ...moves, ...revisions, ...inserts];
