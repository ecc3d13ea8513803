/** The texts of the example models, by the names of their files without the extension. */
export const EXAMPLES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(import.meta.glob<string>("../examples/*.mt", { query: "?raw", import: "default", eager: true })).map(
    ([path, text]) => [path.replace(/^.*\/|\.mt$/g, ""), text],
  ),
);
