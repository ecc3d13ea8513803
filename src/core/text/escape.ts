const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text for HTML or XML, in content or in an attribute. What XML cannot hold at all becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"'\p{Cs}\ufffe\uffff]|(?![\t\n\r])\p{Cc}/gu, (character) => ENTITIES[character] ?? "\ufffd");
}

export type Cell = string | number | undefined;

function csvCell(cell: Cell): string {
  if (typeof cell === "number" && Number.isFinite(cell)) return String(cell);
  const text = cell === undefined || Number.isNaN(cell) ? "" : String(cell);
  // A spreadsheet runs a cell that starts so as a formula, even in quotes; an apostrophe keeps it text.
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

/** With a byte-order mark, without which Excel misreads accents. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return `\ufeff${rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("")}`;
}
