import { cssVariables } from "../core/drawing/palette.ts";

export const STYLE = `
:root { ${cssVariables("light")} }
body { max-width: 52rem; margin: 2.5rem auto; padding: 0 1.25rem; background: var(--surface); color: var(--ink);
  font: 14px/1.5 var(--sans); font-variant-numeric: tabular-nums; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.75rem; letter-spacing: -0.02em; }
h2 { margin: 2rem 0 0.75rem; padding-bottom: 0.25rem; border-bottom: 2px solid var(--ink); font-size: 1.125rem; }
h3 { margin: 1.25rem 0 0.375rem; font-size: 1em; }
h2, h3 { break-after: avoid; }
p { margin: 0.5rem 0; }
header p, figcaption, dt, th, small { color: var(--muted); }
.headline { display: flex; flex-wrap: wrap; gap: 1rem 2.5rem; margin-top: 1.25rem; padding: 0.875rem 1.125rem;
  border: 1px solid var(--line); border-radius: 8px; }
.headline div { min-width: 0; }
.headline strong { display: block; font-size: 1.625rem; font-weight: 600; line-height: 1.25; }
.gap, .warnings { padding: 0.5rem 0.75rem; border-left: 3px solid var(--warning); background: var(--warning-soft); }
.warnings { margin: 0; padding-left: 1.75rem; }
figure { margin: 1rem 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
figure svg > rect:first-of-type { fill: none; }
figure.wide { width: calc(100vw - 4rem); margin-left: calc(50% - 50vw + 2rem); }
figcaption, th, small { font-size: 0.8125rem; }
table { width: 100%; margin: 0.5rem 0; border-collapse: collapse; }
th, td { padding: 0.2rem 1rem 0.2rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { font-weight: 500; }
tr { break-inside: avoid; }
.number { text-align: right; white-space: nowrap; }
.number:first-child { width: 3rem; }
dl { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: 0.2rem 1rem; margin: 0.5rem 0; }
dd { margin: 0; }
.source { margin: 0; padding-left: 3.25em; font: 12px/1.45 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
.source li::marker { color: var(--muted); content: counter(list-item) "  "; }
@media screen {
  figure.wide { overflow-x: auto; }
  figure.wide svg { min-width: var(--least-width); }
}
@page { margin: 16mm; }
@page wide { size: landscape; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 10pt; }
  figure svg { max-height: 85vh; }
  figure.wide { width: auto; margin: 0; }
  section:has(figure.wide) { page: wide; }
  figure.wide svg { max-height: 150mm; }
}
`;
