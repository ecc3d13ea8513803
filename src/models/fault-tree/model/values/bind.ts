import { ONE, type Rational, ZERO } from "../../../../core/algebra/rational.ts";
import { InputError, throwIfErrors } from "../../../../core/runtime/errors.ts";
import { advised, type Problem } from "../../../../core/source/problem.ts";
import { type Setting, switchesIn } from "../house.ts";
import type { FaultTree, TreeElement } from "../tree.ts";
import { checkDeclared } from "./defaults.ts";
import { type Bindings, defaultBindings, evaluate, evaluateExactly } from "./evaluate.ts";
import { mapValues } from "./map-values.ts";
import { parseValue } from "./parse-value.ts";
import { checkRanges } from "./ranges.ts";

export type Constants = Readonly<Record<string, Setting>>;

/** The constants over the values in the file, as exact numbers. Each must name a parameter, and keep every value that it settles in range. */
export function readConstants(tree: FaultTree, constants: Constants = {}): Bindings {
  const given = new Map<string, Rational>();
  const switches = switchesIn(tree, constants);
  for (const [name, written] of Object.entries(constants)) {
    if (switches.has(name)) continue;
    checkDeclared(tree, name);
    given.set(name, readConstant(name, String(written)));
  }
  const bindings = defaultBindings(tree.defaults, given);
  if (bindings.size > 0) throwIfErrors(tree.elements.flatMap((element) => checkRanges(element, bindings)));
  return bindings;
}

function readConstant(name: string, written: string): Rational {
  if (/^(true|false)$/.test(written)) return written === "true" ? ONE : ZERO;
  let cause = "";
  try {
    const value = evaluateExactly(parseValue(written).expression);
    if (value) return value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    cause = `: ${error.message}`;
  }
  throw new InputError(`the parameter "${name}" needs a number, not "${written}"${cause}`);
}

/** The tree in doubles. Every parameter needs a value. */
export function bindParameters(tree: FaultTree, constants: Constants = {}): FaultTree<number> {
  const bindings = readConstants(tree, constants);
  const unset = tree.parameters.filter((name) => !bindings.has(name));
  if (unset.length > 0) {
    throw new InputError(needsValues("this", unset));
  }
  const bound = mapValues(tree, (value) => evaluate(value, bindings) as number);
  return {
    top: tree.top,
    elements: bound.elements.map(plainest),
    parameters: [],
    ...(tree.about && { about: tree.about }),
  };
}

/** A parameter can turn repair off, or make a Weibull lifetime exponential. */
export function plainest(element: TreeElement<number>): TreeElement<number> {
  if (element.role !== "event") return element;
  const { lifetime } = element;
  const event = element.repair === 0 ? { ...element, repair: undefined } : element;
  if (lifetime.kind !== "weibull" || lifetime.shape !== 1) return event;
  return { ...event, lifetime: { kind: "exponential", rate: 1 / lifetime.scale } };
}

/** `subject` is what cannot do without them. `otherwise` is a second way out on the command line. */
export function needsValues(subject: string, names: readonly string[], otherwise = ""): Problem {
  const advice = { flags: `give one with --const ${names[0]}=VALUE${otherwise}` };
  return advised("needs-value", `${subject} needs a value for ${names.join(", ")}`, advice, {
    kind: "set-value",
    names,
  });
}
