import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { createElement, Fragment, type ReactNode } from "react";

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: "\u00a0" };
const INLINE_TAGS = { strong: "strong", em: "em", del: "del" };

/** As arguments, not as an array, so that React asks for no keys. */
function element(
  tag: string | typeof Fragment,
  children: readonly ReactNode[],
  props: object | null = null,
): ReactNode {
  return createElement(tag, props, ...children);
}

function all(tokens: readonly Token[] = []): ReactNode[] {
  return tokens.map((token) => render(token as MarkedToken));
}

/** Only elements of our own choosing come out: HTML in a lesson stays text, and nothing is fetched. */
function render(token: MarkedToken): ReactNode {
  switch (token.type) {
    case "heading":
      return element(token.depth <= 2 ? "h3" : "h4", all(token.tokens));
    case "paragraph":
      return element("p", all(token.tokens));
    case "blockquote":
      return element("blockquote", all(token.tokens));
    case "strong":
    case "em":
    case "del":
      return element(INLINE_TAGS[token.type], all(token.tokens));
    case "list":
      return element(
        token.ordered ? "ol" : "ul",
        token.items.map((item) => element("li", all(item.tokens))),
        { start: token.start || undefined },
      );
    case "table":
      return table(token);
    case "code":
      return <pre>{token.text}</pre>;
    case "codespan":
      return <code>{token.text}</code>;
    case "link": {
      const isWeb = /^https?:\/\//i.test(token.href);
      return isWeb
        ? element("a", all(token.tokens), { href: token.href, target: "_blank", rel: "noreferrer" })
        : token.raw;
    }
    case "text":
      return token.tokens
        ? element(Fragment, all(token.tokens))
        : token.raw.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name) => ENTITIES[name]);
    case "image":
    case "escape":
      return token.text;
    case "html":
      return token.block ? <p>{token.raw}</p> : token.raw;
    case "br":
    case "hr":
      return element(token.type, []);
    case "space":
    case "def":
      return null;
    default:
      return token.raw;
  }
}

function table({ header, rows }: Tokens.Table): ReactNode {
  const row = (cells: readonly Tokens.TableCell[], tag: string): ReactNode =>
    element(
      "tr",
      cells.map((cell) => element(tag, all(cell.tokens))),
    );
  const parts = [
    element("thead", [row(header, "th")]),
    element(
      "tbody",
      rows.map((cells) => row(cells, "td")),
    ),
  ];
  return <div className="data-table">{element("table", parts)}</div>;
}

export function Prose({ token }: { token: Token }): ReactNode {
  return render(token as MarkedToken);
}

export function InlineMarkdown({ text }: { text: string }): ReactNode {
  return element(Fragment, all(Lexer.lexInline(text)));
}
