import lume from "lume/mod.ts";
import basePath from "lume/plugins/base_path.ts";
import jsx from "lume/plugins/jsx.ts";
import mdx from "lume/plugins/mdx.ts";
import novablog from "novablog/lume";

const site = lume({ src: "src" });

site.use(jsx());
site.use(mdx());
site.use(basePath());
site.use(novablog());
site.add("style.css");

export default site;
