const FILES = import.meta.glob<string>("../examples/*", { query: "?raw", import: "default", eager: true });

/** By file name. */
export function exampleTexts(): Map<string, string> {
  return new Map(Object.entries(FILES).map(([path, text]) => [path.slice(path.lastIndexOf("/") + 1), text]));
}
