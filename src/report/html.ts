import { toSvg } from "../core/drawing/svg.ts";
import { formatCount, plural } from "../core/format.ts";
import { type Diagnostic, locate } from "../core/source/diagnostic.ts";
import { plainly } from "../core/source/problem.ts";
import { escapeMarkup } from "../core/text/escape.ts";
import { VERSION } from "../core/version.ts";
import { modelKind } from "../models/kinds.ts";
import { type Block, type Column, type Figure, facts, type ReportContent } from "./content.ts";
import type { ReportRequest } from "./request.ts";
import { STYLE } from "./style.ts";

const MAX_ROWS = 300;
const MAX_SOURCE_CHARACTERS = 200_000;
// A picture wider than this gets the window's whole width, and on paper a page turned on its side.
const WIDE_PICTURE = 1100;
// On a screen it scrolls rather than shrink further.
const LEAST_SCALE = 0.65;

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${tag}>`;
}

function tableHtml(columns: readonly Column[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, i) => element(tag, cell, columns[i]?.isNumeric ? "number" : undefined)).join("")}</tr>`;
  const lines = rows.map((row) => line("td", row));
  // Both ends stay, because a trace ends in what it is there to show.
  const omitted = `<tr><td colspan="${columns.length}">… ${plural(rows.length - MAX_ROWS, "row")} left out …</td></tr>`;
  if (lines.length > MAX_ROWS) lines.splice(MAX_ROWS / 2, lines.length - MAX_ROWS, omitted);
  const titles = columns.map(({ title }) => title);
  return `<table>\n<thead>${line("th", titles)}</thead>\n<tbody>\n${lines.join("\n")}\n</tbody>\n</table>`;
}

function blockHtml(block: Block): string {
  if ("text" in block) return element("p", block.text);
  if ("gap" in block) return element("p", block.gap, "gap");
  if ("heading" in block) return element("h3", block.heading);
  if ("columns" in block) return tableHtml(block.columns, block.rows);
  if ("facts" in block) {
    return `<dl>${block.facts.map(([name, value]) => element("dt", name) + element("dd", value)).join("\n")}</dl>`;
  }
  const { picture, caption } = block;
  const isWide = picture.frame.width > Math.max(WIDE_PICTURE, picture.frame.height);
  const wide = ` class="wide" tabindex="0" style="--least-width: ${Math.round(LEAST_SCALE * picture.frame.width)}px"`;
  return `<figure${isWide ? wide : ""}>${toSvg(picture, caption)}${element("figcaption", caption)}</figure>`;
}

function sectionHtml(title: string, parts: readonly string[]): string {
  return parts.length === 0 ? "" : `<section>\n${element("h2", title)}\n${parts.join("\n")}\n</section>`;
}

function headlineHtml(figures: readonly Figure[]): string {
  const parts = figures.map(
    ({ label, value, note }) =>
      `<div>${element("span", label)}${element("strong", value)}${element("small", note)}</div>`,
  );
  return parts.length === 0 ? "" : `<div class="headline">${parts.join("\n")}</div>`;
}

function warningsHtml(warnings: readonly Diagnostic[], text: string): string {
  if (warnings.length === 0) return element("p", "None.");
  const items = locate(warnings.slice(0, MAX_ROWS), text).map((warning) =>
    element(
      "li",
      warning.line === undefined || warning.origin ? plainly(warning) : `Line ${warning.line}: ${plainly(warning)}`,
    ),
  );
  if (warnings.length > MAX_ROWS) items.push(element("li", `and ${formatCount(warnings.length - MAX_ROWS)} more`));
  return `<ul class="warnings">${items.join("\n")}</ul>`;
}

function sourceHtml(text: string): string[] {
  const lines = text.slice(0, MAX_SOURCE_CHARACTERS).trimEnd().split("\n");
  const list = `<ol class="source">${lines.map((line) => element("li", line)).join("")}</ol>`;
  const rest = `The rest is left out: the model has ${formatCount(text.length)} characters.`;
  return text.length > MAX_SOURCE_CHARACTERS ? [list, element("p", rest, "gap")] : [list];
}

/** The page has no script, and its policy lets it load nothing. It has no date, so one model gives one page. */
export function reportHtml({ name, kind, text }: ReportRequest, content: ReportContent): string {
  const method = [...content.method, facts({ Version: `Faultline ${VERSION}` })];
  const warnings = content.warnings.length > 0 ? ` · ${plural(content.warnings.length, "warning")}` : "";
  const body = [
    `<header>${element("h1", name)}${element("p", `Analysis of a ${modelKind(kind).title}${warnings}`)}</header>`,
    headlineHtml(content.headline),
    ...content.sections.map(({ title, blocks }) => sectionHtml(title, blocks.map(blockHtml))),
    sectionHtml("Warnings", [warningsHtml(content.warnings, text)]),
    sectionHtml("Method", method.map(blockHtml)),
    sectionHtml("Model", sourceHtml(text)),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element("title", `${name} · Faultline report`)}
<style>${STYLE}</style>
</head>
<body>
<main>
${body.filter((part) => part !== "").join("\n")}
</main>
</body>
</html>
`;
}
