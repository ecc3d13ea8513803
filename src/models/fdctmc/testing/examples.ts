const FILES = import.meta.glob<string>("../examples/*.sm", { query: "?raw", import: "default", eager: true });

/** By file name. */
export function exampleTexts(): Map<string, string> {
  return new Map(Object.entries(FILES).map(([path, text]) => [path.slice(path.lastIndexOf("/") + 1), text]));
}

/** Those that have an expected cost. */
export function examplesWithTarget(): Map<string, string> {
  return new Map([...exampleTexts()].filter(([, text]) => text.includes('label "target"')));
}
