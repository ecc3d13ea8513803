import { afterEach, expect, test, vi } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { readModel } from "../compile/compile.ts";
import { CompiledMoves } from "./compiled-moves.ts";
import { Packing } from "./packing.ts";
import { explore } from "./state-space.ts";

const context = createContext();
afterEach(() => vi.unstubAllGlobals());

function randomText(random) {
  const type = random.pick(["ctmc", "dtmc", "gsmp"]);
  const int = (depth) => {
    if (depth === 0) return random.pick(["x", "y", "g", "1", "2", "-1"]);
    const [a, b] = [int(depth - 1), int(depth - 1)];
    const forms = [`${a}+${b}`, `${a}- ${b}`, `${a}*${b}`, `min(${a},${b})`, `floor(${a}/2)`, `round(${a}/2)`];
    return `(${random.pick([...forms, `mod(${a},3)`, `${a}^2`, `- ${a}`, `${test(depth - 1)}?${a}:${b}`])})`;
  };
  const compare = (depth) => `(${int(depth)}${random.pick(["=", "!=", "<", "<=", ">=", ">"])}${int(0)})`;
  const test = (depth) => `(${compare(depth)}${random.pick(["&", "|", "=>", "<=>", "|!"])}${compare(0)})`;
  const module = (own) => {
    const next = () => (random.chance(0.01) ? int(1) : `mod(${int(2)},4)-1`);
    const update = () => `(${own}'=${next()})${random.chance(0.1) ? `&(g'=${next()})` : ""}`;
    const commands = ["", "", "a", "a", "b"].map((action) => {
      const isLed = type === "gsmp" && (own === "x" || action === "") && random.chance(0.5);
      const arrow = isLed ? ` --${random.pick(["d", "e"])}${own}->` : "->";
      const share = `mod(${int(1)},3)/2`;
      return `[${action}] ${test(1)} ${arrow} ${share} : ${update()} + 1-${share} : ${update()};`;
    });
    const events = type === "gsmp" ? `fdelay d${own} = 1; event e${own} = exponential(3);` : "";
    return `module m${own} ${events} ${own} : [-1..2]; ${commands.join("\n")} endmodule`;
  };
  return `${type} global wide : int; global g : [-1..2]; ${module("x")} ${module("y")}`;
}

/** Each move in words, whatever the numbering of the states; or that there is a fault. */
function movesOf(model, interpreted) {
  try {
    const { size, rowStart, targets, weights, actions, clocks, valuation } = explore(model, context, interpreted);
    const names = Array.from({ length: size }, (_, state) => valuation(state).values.join());
    const spell = (edge) => `${names[targets[edge]]} ${weights[edge].toPrecision(9)} ${actions[edge]} ${clocks[edge]}`;
    const row = (state) => Array.from({ length: rowStart[state + 1] - rowStart[state] }, (_, i) => rowStart[state] + i);
    return names.flatMap((name, state) => row(state).map((edge) => `${name} ${spell(edge)}`)).sort();
  } catch (error) {
    return error.name;
  }
}

test("generated code gives the moves and the faults of the interpreter", () => {
  let moves = 0;
  for (let seed = 0; seed < runCount(100); seed++) {
    const model = readModel(randomText(new Random(seed)));
    expect(CompiledMoves.of(model, new Packing(model.variables))).toBeDefined();
    const expected = movesOf(model, Infinity);
    expect(movesOf(model, 0), `seed ${seed}`).toEqual(expected);
    if (Array.isArray(expected)) moves += expected.length;
  }
  expect(moves).toBeGreaterThan(2000);
});

test("no name enters the code, and where a page forbids code the interpreter goes on", () => {
  const model = readModel(
    "ctmc module secret1 secret2 : [0..3]; [secret3] secret2<3 -> (secret2'=secret2+1); endmodule",
  );
  const sources = [];
  vi.stubGlobal(
    "Function",
    class {
      constructor(...parts) {
        sources.push(parts.join());
        throw new EvalError("refused");
      }
    },
  );
  const { size } = explore(model, context, 0);
  vi.unstubAllGlobals();
  expect(size).toBe(4);
  expect(sources).toEqual([expect.not.stringContaining("secret")]);
});
