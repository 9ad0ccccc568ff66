import accounts from "./accounts.ts";
import comments from "./comments.ts";
import mail from "./mail.ts";
import pages from "./pages.ts";

export default [...accounts, ...comments, ...mail, ...pages];
