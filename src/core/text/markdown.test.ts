import { expect, test } from "vitest";
import { renderMarkdown } from "./markdown.ts";

test.each([
  "<script>alert(1)</script>",
  "a <img src=x onerror=alert(1)> b",
  "<code> <img src=x onerror=alert(1)//",
  "[a](javascript:alert(1))",
  "<javascript:alert(1)>",
  "![<b>](https://example.org/a.png)",
  '```"><img>\n<img>\n```',
])("%j makes no element of its own", (text) => {
  expect(renderMarkdown(text).replace(/<\/?(p|pre|code)( class="[^"<>]*")?>/g, "")).not.toContain("<");
});

test("raw HTML is shown as it was written", () => {
  expect(renderMarkdown("a <b>c</b>")).toBe("<p>a &lt;b&gt;c&lt;/b&gt;</p>\n");
});

test("headings and links to them agree", () => {
  const html = renderMarkdown("## Flags, and `--json`\n\n[see](../guide.md#flags-and---json)");
  expect(html).toContain('data-slug="flags-and---json"');
  expect(html).toContain('data-page="../guide.md#flags-and---json"');
});
