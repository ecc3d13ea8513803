import { cssVariables } from "../core/drawing/palette.ts";

/** Within the margins, A4 and Letter both have 710 by 940 pixels. A sheet fits that, so its text prints at full size. */
const STYLE = `
:root { ${cssVariables("light")} }
body { max-width: 52rem; margin: 2.5rem auto; padding: 0 1.25rem; background: var(--surface); color: var(--ink);
  font: 14px/1.5 var(--sans); font-variant-numeric: tabular-nums; overflow-wrap: break-word; counter-reset: section; }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.25; letter-spacing: -0.02em; }
h2 { margin: 1.75em 0 0.625em; padding-bottom: 0.25rem; border-bottom: 2px solid var(--ink); font-size: 1.25em; }
section[id] > h2::before { counter-increment: section; content: counter(section) "\\2002"; }
h3 { margin: 1.25em 0 0.375em; font-size: 1em; }
h2, h3, h2 + p, h3 + p { break-after: avoid; }
p, ul { margin: 0.5em 0; }
a { color: inherit; }
header p, figcaption, dt, th, small { color: var(--muted); }
header { padding: 0.875rem 1.125rem; border: 2px solid var(--ink); }
header dd { overflow-wrap: anywhere; }
.signatures { table-layout: fixed; margin-bottom: 0; }
.signatures td { height: 1.625rem; border-color: var(--wire); }
.signatures tbody th { border-color: var(--wire); vertical-align: bottom; }
.headline { display: flex; flex-wrap: wrap; gap: 1rem 2.5rem; margin: 0.75em 0; padding: 0.625rem 1.125rem;
  border: 1px solid var(--line); border-radius: 8px; }
.headline div { min-width: 0; }
.headline strong { display: block; font-size: 1.85em; font-weight: 600; line-height: 1.25; }
nav, p, #results { break-inside: avoid; }
nav ol { margin: 0; padding-left: 1.75em; }
nav > ol { columns: 3; }
nav ul { columns: 17em; padding: 0; list-style: none; font-size: 0.9em; }
nav a { text-decoration: none; }
.gap, .warnings { padding: 0.5rem 0.75rem; border-left: 3px solid var(--warning); background: var(--warning-soft); }
.warnings { margin: 0; padding-left: 1.75rem; }
figure { margin: 1rem 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
figure svg > rect:first-of-type { fill: none; }
figure.wide { width: calc(100vw - 4rem); margin-left: calc(50% - 50vw + 2rem); }
section:has(> .sheet) { display: flex; flex-wrap: wrap; column-gap: 12px; }
section:has(> .sheet) > :not(.sheet) { flex: 0 0 100%; box-sizing: border-box; }
.sheet { flex: auto; min-width: 0; margin: 0 0 10px; }
.sheet figcaption { margin-bottom: 4px; padding-top: 2px; border-top: 1px solid var(--wire); color: var(--ink);
  font-weight: 600; text-align: left; contain: inline-size; overflow-wrap: anywhere; }
.sheet svg { display: block; margin: auto; }
figcaption, th, small { font-size: 0.93em; }
table { width: 100%; margin: 0.5em 0; border-collapse: collapse; }
th, td { padding: 0.2em 1em 0.2em 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
:is(th, td):last-child { padding-right: 0; }
td { white-space: pre-line; }
td.name { white-space: nowrap; }
td.long { overflow-wrap: anywhere; }
th { font-weight: 500; }
tr { break-inside: avoid; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.number:first-child { width: 3rem; }
dl { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: 0.2em 1rem; margin: 0.5em 0; }
dd { margin: 0; }
.source { margin: 0; padding-left: 4.25em; font: 12px/1.45 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
.source li::marker { color: var(--muted); content: counter(list-item) "  "; }
@media screen {
  figure.wide { overflow-x: auto; }
  figure.wide svg { min-width: var(--least-width); }
}
@page { margin: 13mm 11mm 17mm; }
@page wide { size: landscape; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 9.5pt; line-height: 1.4; }
  table { font-size: 8.5pt; }
  .source { font-size: 7.5pt; line-height: 1.3; }
  figure:not(.sheet) svg { max-height: 85vh; }
  figure.wide { width: auto; margin: 0; }
  section:has(figure.wide) { page: wide; }
  figure.wide svg { max-height: 150mm; }
  section:has(> .sheet ~ .sheet) { break-before: page; }
  section:has(> .sheet ~ .sheet) > h2 { margin: 0; }
}
`;

/** With all but letters and digits escaped, a user's text can end neither the string nor the style sheet. */
function cssString(text: string): string {
  return `"${text.replace(/[^A-Za-z0-9]/gu, (character) => `\\${character.codePointAt(0)?.toString(16).padStart(6, "0")}`)}"`;
}

/** `footer` stands on every printed page, beside its number. */
export function styleSheet(footer: string): string {
  const look = `font: 8pt Inter, Arial, Helvetica, sans-serif; color: #5a6370;`;
  return `${STYLE}@page {
  @bottom-left { content: ${cssString(footer)}; ${look} }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); white-space: nowrap; ${look} }
}
`;
}
