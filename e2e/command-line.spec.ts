import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { faultline, MAIN } from "./faultline.ts";

const TREE = "toplevel Kühlung;\nKühlung and A B;\nA lambda=1;\nB lambda=1;\n";
const STACK_TRACE = /\n\s+at /;

function saved(name: string, content: string | Buffer): string {
  const file = test.info().outputPath(name);
  writeFileSync(file, content);
  return file;
}

/** A tree of 2^30 states when nothing is reduced. */
function hugeTree(): string[] {
  const names = Array.from({ length: 30 }, (_, index) => `E${index}`);
  const text = `toplevel T; T and ${names.join(" ")}; ${names.map((name, index) => `${name} lambda=${index + 1};`).join(" ")}`;
  return ["analyze", saved("huge.dft", text), "--engine", "state-space", "--no-reduction"];
}

test("a file gives the same answer however it was saved", () => {
  const files = [
    saved("TREE.DFT", `\ufeff${TREE.replaceAll("\n", "\r\n")}`),
    saved("tree.dft.txt", Buffer.from(`\ufeff${TREE}`, "utf16le")),
    saved("tree.txt", Buffer.from(TREE.replaceAll("\n", "\r").trimEnd(), "latin1")),
  ];
  for (const file of files) {
    expect(
      JSON.parse(faultline(["analyze", file, "--event", "Kühlung", "--json"]).stdout).results[0].value,
    ).toBeCloseTo(1.5, 9);
  }
});

test("what is no model gets a plain message", () => {
  const folder = test.info().outputPath("folder.dft");
  mkdirSync(folder);
  const large = saved("large.dft", "");
  truncateSync(large, 2 ** 30);
  const refusals = [
    [saved("empty.dft", "\n"), 2, /empty/],
    [saved("binary.dft", Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 3])), 2, /binary/],
    [folder, 2, /folder/],
    ["missing.dft", 2, /no such file/],
    [saved("notes.txt", "hello"), 2, /what kind/],
    [saved("comma.dft", "toplevel A;\nA lambda=0,5;"), 2, /comma\.dft:2:\d+: .*comma/],
    [large, 3, /size limit/],
  ] as const;
  for (const [file, status, cause] of refusals) {
    const run = faultline(["analyze", file]);
    expect([run.status, run.stdout], file).toEqual([status, ""]);
    expect(run.stderr).toMatch(cause);
    expect(run.stderr).not.toMatch(STACK_TRACE);
  }
});

test("each limit ends with status 3 and its name", () => {
  for (const [flag, value, name] of [
    ["--timeout", "0.3", /time limit/],
    ["--max-memory", "4", /memory limit/],
    ["--max-states", "500", /states/],
  ] as const) {
    const { status, stderr } = faultline([...hugeTree(), flag, value]);
    expect(status, stderr).toBe(3);
    expect(stderr).toMatch(name);
  }
});

test("Ctrl-C and a closed pipe end it without a word", async () => {
  const manyTimes = Array.from({ length: 3000 }, (_, time) => `--time=${time}`);
  const piped = spawn(process.execPath, [MAIN, "analyze", saved("tree.dft", TREE), "--json", ...manyTimes]);
  piped.stdout.once("data", () => piped.stdout.destroy());
  const busy = spawn(process.execPath, [MAIN, ...hugeTree()]);
  setTimeout(() => busy.kill("SIGINT"), 1000);
  const endings = [piped, busy].map(async (child) => {
    const [errors, ending] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    return [errors.join(""), ...ending];
  });
  expect(await Promise.all(endings)).toEqual([
    ["", 0, null],
    ["", null, "SIGINT"],
  ]);
});

test("asked for nothing, a tree of plain probabilities gives people its probability, and programs its MTTF", () => {
  const file = saved("coins.dft", "toplevel T; T or A B; A prob=0.1; B prob=0.2;");
  expect(faultline(["analyze", file]).stdout).toMatch(/^unreliability +0\.28$/m);
  expect(JSON.parse(faultline(["analyze", file, "--json"]).stdout).results).toMatchObject([
    { measure: "mttf", value: "Infinity" },
  ]);
});
