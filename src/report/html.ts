import { fitText } from "../core/drawing/shapes.ts";
import { toSvg } from "../core/drawing/svg.ts";
import { formatCount, plural } from "../core/format.ts";
import { type Diagnostic, locate } from "../core/source/diagnostic.ts";
import { plainly } from "../core/source/problem.ts";
import { escapeMarkup } from "../core/text/escape.ts";
import { VERSION } from "../core/version.ts";
import { modelKind } from "../models/kinds.ts";
import {
  type Block,
  type Column,
  type Figure,
  facts,
  type ReportContent,
  type Section,
  type Table,
} from "./content.ts";
import type { ReportRequest } from "./request.ts";
import { styleSheet } from "./style.ts";

const MAX_ROWS = 300;
const MAX_SHEETS_LISTED = 90;
const MAX_SOURCE_CHARACTERS = 200_000;
// A picture wider than this gets the window's whole width, and on paper a page turned on its side.
const WIDE_PICTURE = 1100;
// On a screen it scrolls rather than shrink further.
const LEAST_SCALE = 0.65;

/** A numbered section: its title, and its markup. */
type Part = readonly [title: string, blocks: readonly string[]];

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${tag}>`;
}

/** A short name is not broken at its hyphens. A very long word is broken anywhere, or it would widen the page. */
function cellClass(cell: string, column: Column | undefined, index: number): string | undefined {
  if (/[^ \n]{25}/.test(cell)) return "long";
  return column?.isNumeric ? "number" : index === 0 && !/\s/.test(cell) ? "name" : undefined;
}

function tableHtml({ columns, rows, mostRows = MAX_ROWS }: Table): string {
  if (rows.length === 0) return "";
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, i) => element(tag, cell, cellClass(cell, columns[i], i))).join("")}</tr>`;
  const lines = rows.map((row) => line("td", row));
  // Both ends stay, because a trace ends in what it is there to show.
  const omitted = `<tr><td colspan="${columns.length}">… ${plural(rows.length - mostRows, "row")} left out …</td></tr>`;
  if (lines.length > mostRows) lines.splice(mostRows / 2, lines.length - mostRows, omitted);
  const titles = columns.map(({ title }) => title);
  return `<table>\n<thead>${line("th", titles)}</thead>\n<tbody>\n${lines.join("\n")}\n</tbody>\n</table>`;
}

function anchorOf(title: string): string {
  return title
    .split(":")[0]
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-");
}

function blockHtml(block: Block): string {
  if ("text" in block) return element("p", block.text);
  if ("gap" in block) return element("p", block.gap, "gap");
  if ("heading" in block) return element("h3", block.heading);
  if ("columns" in block) return tableHtml(block);
  if ("items" in block) return `<ul>${block.items.map((item) => element("li", item)).join("\n")}</ul>`;
  if ("sheet" in block) {
    const { sheet, title } = block;
    return `<figure class="sheet" id="${anchorOf(title)}">${element("figcaption", title)}${toSvg(sheet, title)}</figure>`;
  }
  if ("facts" in block) {
    return `<dl>${block.facts.map(([name, value]) => element("dt", name) + element("dd", value)).join("\n")}</dl>`;
  }
  const { picture, caption } = block;
  const isWide = picture.frame.width > Math.max(WIDE_PICTURE, picture.frame.height);
  const wide = ` class="wide" tabindex="0" style="--least-width: ${Math.round(LEAST_SCALE * picture.frame.width)}px"`;
  return `<figure${isWide ? wide : ""}>${toSvg(picture, caption)}${element("figcaption", caption)}</figure>`;
}

function sectionHtml([title, parts]: Part): string {
  return `<section id="${anchorOf(title)}">\n${element("h2", title)}\n${parts.join("\n")}\n</section>`;
}

function contentsHtml(parts: readonly Part[], sections: readonly Section[]): string {
  const entry = (title: string): string => `<li><a href="#${anchorOf(title)}">${escapeMarkup(title)}</a></li>`;
  const sheets = sections.flatMap(({ blocks }) => blocks.flatMap((block) => ("sheet" in block ? block.title : [])));
  const listed =
    sheets.length > 1 && sheets.length <= MAX_SHEETS_LISTED ? `<ul>${sheets.map(entry).join("\n")}</ul>` : "";
  return `<nav>${element("h2", "Contents")}<ol>${parts.map(([title]) => entry(title)).join("\n")}</ol>${listed}</nav>`;
}

const SIGNATURES = `<table class="signatures"><thead><tr><td></td><th>Name</th><th>Date</th><th>Signature</th></tr></thead>
<tbody>${["Prepared", "Checked", "Approved"].map((role) => `<tr><th>${role}</th><td></td><td></td><td></td></tr>`).join("")}</tbody></table>`;

function headerHtml({ name, kind }: ReportRequest, { titleBlock, warnings }: ReportContent, hash: string): string {
  const { title, revision, facts: own = [] } = titleBlock ?? {};
  const warned = warnings.length > 0 ? ` · ${plural(warnings.length, "warning")}` : "";
  const entries = { Revision: revision, File: title && name, "SHA-256 of the model": hash };
  return [
    `<header>${element("h1", title ?? name)}${element("p", `Analysis of a ${modelKind(kind).title}${warned}`)}`,
    blockHtml({ facts: [...own, ...facts(entries).facts] }),
    `${titleBlock ? SIGNATURES : ""}</header>`,
  ].join("\n");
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
export function reportHtml(request: ReportRequest, content: ReportContent, hash: string | undefined): string {
  const { name, text } = request;
  const { title = name, revision } = content.titleBlock ?? {};
  const method = [...content.method, facts({ Version: `Faultline ${VERSION}` })];
  const summary = [headlineHtml(content.headline), ...(content.summary ?? []).map(blockHtml)];
  const all: Part[] = [
    ["Summary", summary],
    ...content.sections.map(({ title, blocks }): Part => [title, blocks.map(blockHtml)]),
    ["Warnings", [warningsHtml(content.warnings, text)]],
    ["Method", method.map(blockHtml)],
    ["Model", sourceHtml(text)],
  ];
  const parts = all.filter(([, blocks]) => blocks.some((block) => block !== ""));
  const body = parts.map(sectionHtml);
  body.splice(parts[0] === all[0] ? 1 : 0, 0, contentsHtml(parts, content.sections));
  body.unshift(headerHtml(request, content, hash ?? "not known, as browsers give it only to pages under HTTPS"));
  const footer = [
    fitText(title, 330, 11),
    revision && `revision ${fitText(revision, 60, 11)}`,
    hash && `model ${hash.slice(0, 12)}`,
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element("title", `${title} · Faultline report`)}
<style>${styleSheet(footer.filter(Boolean).join(" · "))}</style>
</head>
<body>
<main>
${body.join("\n")}
</main>
</body>
</html>
`;
}
