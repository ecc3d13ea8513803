import { describe, expect, test } from "vitest";
import { createContext } from "../../core/runtime/context.ts";
import { LimitError } from "../../core/runtime/errors.ts";
import { DEFINITION_NAMES } from "./definitions.ts";
import { verdictGrid } from "./grid.ts";
import { checkConfidentiality } from "./library.ts";
import { EXAMPLES } from "./testing/examples.ts";

function verdictOn(text, options) {
  return checkConfidentiality(text, options).results[0];
}

/** `0a>1,2` is state 0 with value a and successors 1 and 2. A `*` marks an initial state. */
function structure(shorthand) {
  const states = shorthand.split(" ").map((state) => {
    const [, init, name, value, successors] = /^(\*?)(\d+)(\w)>(.*)$/.exec(state);
    return `${init && "init"} state s${name} (l = ${"abcd".indexOf(value)}) -> ${successors.replace(/\d+/g, "s$&")};`;
  });
  return `low l : 0..3;\n${states.join("\n")}`;
}

describe("where the paper's algorithms go wrong as printed", () => {
  test.each([
    ["the initial state is queued twice", "*0a>1 1b>2 2a>0,2", "ssod-1", 3],
    ["the witness is not minimal", "*0a>1 1b>2 2a>0", "ssod-1", undefined],
    ["initial states are checked apart", "*0a>0 *1a>2 2b>2", "ssod-1", 1],
    ["divergence is lost", "*0a>0,2 *1a>2 2b>2", "ssod-2", 1],
    ["divergence is invented", "*0a>0 *1a>2 2a>1", "ssod-2", undefined],
    ["a state has two positions", "*0a>1 1b>0,2 2a>2", "ssod-1", 3],
    ["the search never ends", "*0a>2,4 *1a>3,5 2b>2 3b>4 4c>0 5c>1", "ssod-2", 2],
  ])("%s", (_name, shorthand, definition, index) => {
    expect(verdictOn(structure(shorthand), { definitions: [definition] }).attack?.index).toBe(index);
  });
});

describe("the examples do what their comments say", () => {
  test.each([
    [
      "password-check",
      "uniform",
      ["ssod-1", "ssod-2"],
      "attempt = 0, an attacker who sees granted become 1 as the first change learns that pin = 0",
    ],
    ["timing-leak", "uniform", []],
    ["timing-leak", "round-robin", ["ssod-2"], "sees signed become 1 as the first change learns that key = 0"],
    ["timing-repaired", "round-robin", []],
    ["lock-leak", "uniform", ["ssod-2"], "debited become 1, and then audited become 1, learns that vip = 0"],
    ["termination-leak", "uniform", ["ssod-1", "ssod-2"], "secret is 0 or 2"],
    ["refinement-attack", "uniform", []],
    ["refinement-attack", "leftmost", ["ssod-2"], "l2 become 1 as the first change learns that h = 0"],
    ["likelier-outcome", "uniform", ["ssod-1"], "by scheduling alone"],
    ["own-scheduler", "priority", ["ssod-2"], "printed become 1 as the first change learns that urgent = 0"],
    ["own-scheduler", "alternate", []],
    ["drawn-structure", "uniform", ["ssod-1", "ssod-2"], "and then no more change, learns that secret = 1"],
  ])("%s under %s", (name, scheduler, violated, explanation = "") => {
    const { results, warnings } = checkConfidentiality(EXAMPLES[name], { scheduler });
    expect(results[0].violated).toEqual(violated);
    expect(results[0].attack?.explanation ?? "").toContain(explanation);
    expect(warnings).toEqual([]);
  });

  test("the grid has the verdicts of single checks", () => {
    for (const text of Object.values(EXAMPLES)) {
      for (const { scheduler, isSecure } of verdictGrid(text, 2, createContext())) {
        const definitions = DEFINITION_NAMES.slice(0, scheduler === "uniform" ? undefined : -1);
        const { results } = checkConfidentiality(text, { scheduler, quantum: 2, definitions });
        expect(isSecure).toEqual(Object.fromEntries(results.map(({ definition, secure }) => [definition, secure])));
      }
    }
  });
});

test.each([
  ["h > 5", "learns that h ≥ 6"],
  ["h < 3", "learns that h ≤ 2"],
  ["h > 1 and h < 5", "learns that 2 ≤ h ≤ 4"],
  ["h != 4", "learns that h ≠ 4"],
  ["h % 2", "learns that h is one of only 5 of its 10 values"],
  ["h == 3 and g", "learns that h = 3 and g = 1"],
  ["h % 2 == g", "can rule out the start h = 0, g = 1"],
])("from %s the attacker %s", (condition, conclusion) => {
  expect(verdictOn(`high h : 0..9; high g : bool; low l : bool = 0; l := ${condition}`).attack.explanation).toContain(
    conclusion,
  );
});

test("a deadlock is a warning, at a thread that waits", () => {
  const { warnings } = checkConfidentiality("high m : bool = 0;\nlock m\n|| lock m");
  expect(warnings).toMatchObject([{ line: 3, message: expect.stringMatching(/deadlock.*thread 2/) }]);
});

describe("at scale", () => {
  test("N workers have 2 + 2^N + 4^N states, which take several batches and tables", () => {
    const text =
      "high h : bool; low d[7] : bool = 0; if h then par i in 0..6 do { sleep 2; d[i] := 1 } else par i in 0..6 do { d[i] := 1 }";
    const { results, stats } = checkConfidentiality(text);
    expect([results[0].secure, stats.states]).toEqual([true, 2 + 2 ** 7 + 4 ** 7]);
  });

  test("cycles of many lengths do not multiply", () => {
    const text = "high h : 2..60; high n : 0..60 = 0; low l : bool = 0; while true do { n := (n + 1) % h; l := 1 - l }";
    const { results } = checkConfidentiality(text, { definitions: DEFINITION_NAMES, maxSubsets: 1 });
    expect(results.every(({ secure }) => secure)).toBe(true);
  });

  test("a difference after 10,000 changes is found", () => {
    const text =
      "high h : bool; high n : 0..10000 = 0; low l : bool = 0; while n < 9999 + h do atomic { n := n + 1; l := 1 - l }";
    expect(verdictOn(text).attacks.map(({ index }) => index)).toEqual([10_000, 10_000]);
  });

  test("where subsets blow up, what is decided is kept", () => {
    // One thread remembers some of the bits that it has shown, and the observer cannot tell which.
    const text = `high secret, h, coin : bool; high kept : 0..255 = 0; low bit, tick : bool = 0;
      { while true do { atomic { bit := coin; tick := not tick; kept := 2 * kept + (bit and h) } } }
      || { while true do { coin := not coin } } || { while true do { h := not h } }`;
    const run = () => checkConfidentiality(text, { definitions: ["ssod-2", "ssod", "terauchi"], maxSubsets: 100 });
    expect(run).toThrow(LimitError);
    expect(run).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(/100 sets of states.*--max-subsets/),
        partial: expect.objectContaining({
          results: [
            expect.objectContaining({ secure: null, undecided: ["ssod-2"] }),
            expect.objectContaining({ secure: false, violated: ["ssod-1"], undecided: ["ssod-2"] }),
            expect.objectContaining({ secure: false, violated: ["terauchi"] }),
          ],
        }),
      }),
    );
  });

  test.each([
    [{ maxStates: 1000 }, /state limit/],
    [{ maxMemory: 1 }, /memory limit/],
    [{ timeout: 0.01 }, /time limit/],
  ])("an endless count stops at %o", (limit, cause) => {
    expect(() => checkConfidentiality("high n : 0..99999999999 = 0; while true do n := n + 1", limit)).toThrow(cause);
  });
});
