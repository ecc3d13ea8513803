/** False only if the text is no XML with an include, so that one file need not be joined. */
export function mayInclude(text: string): boolean {
  return /^\s*</.test(text) && /<(?:[\w.-]+:)?include\b/.test(text);
}
