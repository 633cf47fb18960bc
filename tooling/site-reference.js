import { readFileSync } from "node:fs";
import { Marked } from "marked";
import { root } from "./load-source.js";

export const REFERENCE_PAGE = "reference.html";

/** As GitHub makes it of a heading, so that the page's own links hold in both places. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** docs/functions.md as HTML. Its links to other pages of the docs, which are not served, become plain text. */
export function referenceBody() {
  const renderer = {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      return href.startsWith("#") ? false : this.parser.parseInline(tokens);
    },
    html: ({ text }) => (text.startsWith("<!--") ? "" : escaped(text)),
  };
  return new Marked({ renderer }).parse(readFileSync(`${root}docs/functions.md`, "utf8"));
}

export const REFERENCE_STYLE = `<style>
      main { max-width: 56rem; margin: auto; padding: 1rem 1.5rem 80vh; line-height: 1.5; }
      h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #8886; }
      table { border-collapse: collapse; }
      th, td { padding: 0.3rem 1rem 0.3rem 0; text-align: left; vertical-align: top; }
      pre { padding: 0.75rem; overflow-x: auto; background: #8882; }
    </style>`;
