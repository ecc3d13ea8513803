import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { analyzeFaultTree, convertFaultTree } from "../../library.ts";
import { readTreeDocument } from "../read.ts";

const HAS_SCRAM = spawnSync("scram", ["--version"]).status === 0;
const TIME = 2;
const NAMES = [
  "A",
  "a",
  "Pump 2",
  "Pump_2",
  "Pump.2",
  "2nd",
  "-x",
  "x-",
  "a--b",
  "G-1",
  "é",
  "Ł",
  "泵",
  "<&>",
  "😀",
  "a:b",
  "top/1",
  "or",
  "_",
];
/** Each with its probability at TIME, where `ř` is 0.25. */
const EVENTS = [
  ["prob=0.3", 0.3],
  ["prob=.5 dorm=0", 0.5],
  ["prob=0", 0],
  ["prob=1", 1],
  ["prob=1-ř", 0.75],
  ["lambda=1/4", -Math.expm1(-TIME / 4)],
  ["lambda=0", 0],
  ["lambda=-(-2*ř)^-1/10", -Math.expm1(-TIME / 5)],
  ["shape=2 rate=3", -Math.expm1(-((TIME / 3) ** 2))],
];
const NOTES = ["", "", "/// R&D <says> so\n", "/// @my:key -- x\n/// @my:key\n"];

/** Inputs may repeat, a gate may have one, and the top may be any element. */
function randomTree(random) {
  const free = [...NAMES];
  const pickName = () => free.splice(random.below(free.length), 1)[0];
  const events = Array.from({ length: 1 + random.below(5) }, () => ({ name: pickName(), law: random.pick(EVENTS) }));
  const elements = [...events];
  for (let count = random.below(6); count > 0; count--) {
    const inputs = Array.from({ length: 1 + random.below(4) }, () => random.pick(elements));
    const least = 1 + random.below(inputs.length);
    const [keyword, needed] = random.pick([
      ["and", inputs.length],
      ["or", 1],
      [`${least}of${inputs.length}`, least],
      [`vot${least}`, least],
    ]);
    elements.push({ name: pickName(), inputs, keyword, needed });
  }
  const top = random.chance(0.7) ? elements.at(-1) : random.pick(elements);
  const lines = elements.map(({ name, law, keyword, inputs }) => {
    const rest = law ? law[0] : `${keyword} ${inputs.map((input) => `"${input.name}"`).join(" ")}`;
    return `${random.pick(NOTES)}"${name}" ${rest};`;
  });
  let probability = 0;
  for (let state = 0; state < 2 ** events.length; state++) {
    const isDown = (element) =>
      element.law
        ? ((state >> events.indexOf(element)) & 1) === 1
        : element.inputs.filter(isDown).length >= element.needed;
    if (isDown(top))
      probability += events.reduce((p, event) => p * (isDown(event) ? event.law[1] : 1 - event.law[1]), 1);
  }
  return { text: ["param ř = 0.25;", `toplevel "${top.name}";`, ...lines].join("\n"), probability, elements };
}

const cases = Array.from({ length: runCount(40) }, (_, seed) => randomTree(new Random(seed)));
const folder = mkdtempSync(join(tmpdir(), "faultline-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("a converted tree keeps its probability, and each name as a name or in a label", () => {
  for (const { text, probability, elements } of cases) {
    const xml = convertFaultTree(text, { to: "open-psa" }).text;
    expect(analyzeFaultTree(xml, { times: [TIME] }).results[0].value, text).toBeCloseTo(probability, 10);
    const written = readTreeDocument(xml).draft.elements;
    const isKept = ({ name }) => written.some((one) => one.name === name || one.description?.startsWith(name));
    expect(
      elements.filter((element) => !isKept(element)),
      text,
    ).toEqual([]);
  }
});

/** SCRAM 0.16.2 can miscount a vote when its own simplifications make two of the inputs one. */
function hasOverlappingVoters({ elements }) {
  const below = (name) => elements.find((one) => one.name === name).inputs?.flatMap(below) ?? [name];
  return elements.some(({ kind, inputs }) => {
    const events = kind === "vote" ? inputs.flatMap((input) => [...new Set(below(input))]) : [];
    return new Set(events).size < events.length;
  });
}

test.skipIf(!HAS_SCRAM)("SCRAM validates converted trees, and agrees with their truth tables", () => {
  let compared = 0;
  for (const { text, probability } of cases) {
    const xml = convertFaultTree(text, { to: "open-psa" }).text;
    const file = join(folder, "tree.xml");
    writeFileSync(file, xml);
    const scram = spawnSync("scram", ["--bdd", "--probability", "true", "--mission-time", String(TIME), file], {
      encoding: "utf8",
    });
    expect(scram.status, `${scram.stderr}\n${xml}`).toBe(0);
    const { draft } = readTreeDocument(xml);
    if (hasOverlappingVoters(draft)) continue;
    compared++;
    const reported = [...scram.stdout.matchAll(/<sum-of-products name="([^"]*)"[^>]* probability="([^"]*)"/g)];
    expect(Number(reported.find(([, name]) => name === draft.top)?.[2]), xml).toBeCloseTo(probability, 5);
  }
  expect(compared).toBeGreaterThan(0.8 * cases.length);
});

test.each([
  ["open-psa", 'toplevel "a b"; "a b" lambda=1;', /"a b".*"a_b".*label[\s\S]*"a_b_top" is put over/],
  ["json", "toplevel A; A lambda=1 repair=2;", /Storm.*ignore that of "A"/],
  ["json", "toplevel T; T pand< A B; A lambda=1; B lambda=1;", /Storm has no exclusive gates.*"T"/],
  ["json", "param x = 1; toplevel A; A lambda=x;", /Storm does not read.*"x"/],
  [
    "galileo",
    '{"toplevel": 0, "nodes": [{"data": {"id": 0, "name": "a b", "type": "be", "rate": 1}}]}',
    /Storm will split.*"a b"/,
  ],
])("a conversion to %s warns about %s", (to, text, warning) => {
  expect(
    convertFaultTree(text, { to })
      .warnings.map(({ message }) => message)
      .join("\n"),
  ).toMatch(warning);
});
