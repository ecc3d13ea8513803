// Fails when an export, a flag or a JSON key of a release disappears. FAULTLINE_ADD_SURFACE=1 adds the new ones to the
// record, and never takes one out.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { faultline } from "./faultline.ts";

const FIXTURES = resolve("e2e/fixtures/public-surface");
const RECORD = join(FIXTURES, "released.json");
const released: Record<"exports" | "flags" | "keys", Record<string, string[]>> = JSON.parse(
  readFileSync(RECORD, "utf8"),
);

async function expectKept(part: keyof typeof released, find: (subject: string) => string[] | Promise<string[]>) {
  for (const [subject, names] of Object.entries(released[part])) {
    const found = await find(subject);
    expect
      .soft(
        names.filter((name) => !found.includes(name)),
        `gone from ${subject}`,
      )
      .toEqual([]);
    const added = found.filter((name) => !names.includes(name));
    if (process.env.FAULTLINE_ADD_SURFACE) released[part][subject] = [...new Set([...names, ...added])].sort();
    else expect.soft(added, `new in ${subject}, and a promise from now on`).toEqual([]);
  }
  if (process.env.FAULTLINE_ADD_SURFACE) writeFileSync(RECORD, `${JSON.stringify(released, null, 2)}\n`);
}

/** Such as `results[].attack.runs[].steps`. */
function keyPaths(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [
    `${path}.${key}`.replace(/^\./, ""),
    ...keyPaths(item, `${path}.${key}`),
  ]);
}

function exportedTypes(): string[] {
  const kinds = readdirSync("dist/node/models", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const files = ["index.d.ts", ...kinds.map(({ name }) => `models/${name}/library.d.ts`)];
  const declarations = files.map((file) => readFileSync(join("dist/node", file), "utf8")).join("\n");
  return [...declarations.matchAll(/^export (?:type|interface) (?:\{([^}]*)\}|(\w+))/gm)].flatMap(
    ([, list, single]) => single ?? list.split(",").flatMap((entry) => /(\w+)\s*$/.exec(entry)?.[1] ?? []),
  );
}

test("the library's exports", () =>
  expectKept("exports", async (sort) =>
    sort === "types" ? exportedTypes() : Object.keys(await import(pathToFileURL("dist/node/index.js").href)),
  ));

test("the commands' flags", () =>
  expectKept("flags", (command) =>
    [...faultline([command, "--help"]).stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, short, long]) =>
      short ? [short, long] : long,
    ),
  ));

test("the keys of the JSON output", () =>
  expectKept("keys", (call) => {
    const { stdout, stderr } = faultline([...call.split(" "), "--json"], FIXTURES);
    expect(stdout, stderr).not.toBe("");
    return keyPaths(JSON.parse(stdout));
  }));
