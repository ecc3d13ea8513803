import type { Random } from "../../../../../core/numeric/random.ts";
import { createContext } from "../../../../../core/runtime/context.ts";
import { checkTree, parseFaultTree, readTreeDocument } from "../../../formats/read.ts";
import type { FaultTree, Semantics } from "../../../model/tree.ts";
import type { FaultTreeQuery, FaultTreeResult } from "../../../query/query.ts";
import { analyzeTree } from "../../analyze.ts";

export const STATIC_GATES: readonly string[] = ["and", "or", "vot2"];
export const DYNAMIC_GATES: readonly string[] = [...STATIC_GATES, "pand", "pand-excl", "por", "wsp"];
export const LINKS: readonly string[] = ["fdep", "pdep=0.4", "seq", "mutex", "inhibit"];

export interface Recipe {
  readonly events: number;
  readonly gates: readonly string[];
  readonly links?: readonly string[];
  readonly lifetimes: readonly string[];
  readonly semantics?: Semantics;
}

/** The Galileo text of a well-formed tree with shared inputs. Events are E0, E1, ..., and gates G0, G1, .... */
export function randomTreeText(random: Random, recipe: Recipe): string {
  for (;;) {
    const text = attempt(random, recipe);
    if (checkTree(readTreeDocument(text), recipe.semantics ?? "storm").tree) return text;
  }
}

function attempt(random: Random, { events, gates, links = [], lifetimes }: Recipe): string {
  const names = Array.from({ length: 2 + random.below(events - 1) }, (_, i) => `E${i}`);
  const lines = names.map((name) => `${name} ${random.pick(lifetimes)};`);
  const unused = [...names];
  const sharing = random.pick([0.1, 0.3, 0.6]);
  const input = (): string =>
    unused.length > 0 && !random.chance(sharing)
      ? unused.splice(random.below(unused.length), 1)[0]
      : random.pick(names);
  let top = "";
  for (let i = 0; i === 0 || (unused.length > 1 && i < 2 * events); i++) {
    top = `G${i}`;
    lines.push(`${top} ${random.pick(gates)} ${Array.from({ length: 2 + random.below(2) }, input).join(" ")};`);
    names.push(top);
    unused.push(top);
  }
  for (let i = links.length > 0 ? random.below(3) : 0; i > 0; i--) {
    const inputs = Array.from({ length: 2 + random.below(2) }, () => random.pick(names));
    lines.push(`L${i} ${random.pick(links)} ${inputs.join(" ")};`);
  }
  return `toplevel ${top};\n${lines.join("\n")}\n`;
}

/** Turns some gates into NOT and XOR, which Galileo cannot spell. */
export function withNegations(tree: FaultTree, random: Random): FaultTree {
  const elements = tree.elements.map((element) => {
    if (element.role !== "gate" || random.chance(0.6)) return element;
    const kind = random.pick(["not", "xor"] as const);
    return { ...element, kind, inputs: element.inputs.slice(0, kind === "not" ? 1 : 2) };
  });
  return { ...tree, elements };
}

export function resultsOf(model: string | FaultTree, query: FaultTreeQuery): FaultTreeResult[] {
  const tree = typeof model === "string" ? parseFaultTree(model, query.semantics ?? "storm").tree : model;
  return analyzeTree(tree, query, createContext()).results;
}

/** Whether each element of a static tree is failed, straight from the definitions. Gates follow their inputs. */
export function failedElements({ elements }: FaultTree<unknown>, hasFailed: (event: number) => boolean): boolean[] {
  const values: boolean[] = [];
  for (const [index, element] of elements.entries()) {
    if (element.role !== "gate") values.push(hasFailed(index));
    else {
      const count = element.inputs.filter((input) => values[input]).length;
      const least = element.kind === "and" ? element.inputs.length : element.kind === "or" ? 1 : element.threshold;
      values.push(element.kind === "not" ? count === 0 : element.kind === "xor" ? count === 1 : count >= (least ?? 0));
    }
  }
  return values;
}

/** Infinities and 0/0 must match exactly. */
export function isClose(actual: number | undefined, expected: number, tolerance = 1e-6, floor = 0): boolean {
  if (actual === undefined || !Number.isFinite(expected)) return Object.is(actual, expected);
  return Math.abs(actual - expected) <= tolerance * Math.abs(expected) + floor;
}
