import { Marked } from "marked";
import { escapeMarkup } from "./escape.ts";

/** The anchor that GitHub gives a heading. */
function headingSlug(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

const markdown = new Marked({
  // Never seen as HTML, so that it is escaped like any other text.
  tokenizer: { html: () => undefined, tag: () => undefined },
  renderer: {
    heading({ tokens, depth, text }): string {
      return `<h${depth} data-slug="${escapeMarkup(headingSlug(text))}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
    image: ({ text }): string => escapeMarkup(text),
    link({ href, tokens }): string {
      const [target, label] = [escapeMarkup(href), this.parser.parseInline(tokens)];
      if (/^https?:\/\//i.test(href)) return `<a href="${target}" target="_blank" rel="noreferrer">${label}</a>`;
      return /^([\w./-]+\.md)?(#[^\s]*)?$/.test(href) ? `<a href="#" data-page="${target}">${label}</a>` : label;
    },
  },
});

/**
 * HTML that is safe whoever wrote the Markdown: raw HTML stays text, images are not loaded, and links lead only to the
 * web. A link to another Markdown page or to a heading gets `data-page`, for the host to follow.
 */
export function renderMarkdown(text: string): string {
  return markdown.parse(text, { async: false });
}
