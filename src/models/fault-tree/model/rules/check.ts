import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import type { TreeReading } from "../../formats/format.ts";
import type { BasicEvent, FaultTree, Semantics, TreeDraft, TreeElement, Value } from "../tree.ts";
import { isConstant } from "../values/evaluate.ts";
import { checkCycles } from "./cycles.ts";
import { checkInputs } from "./inputs.ts";
import { checkNames } from "./names.ts";
import { checkRanges } from "./ranges.ts";
import { checkRepair } from "./repair.ts";
import { checkSpares } from "./spares.ts";

export interface CheckedTree {
  /** Present if no diagnostic is an error. */
  readonly tree?: FaultTree;
  /** Those of reading too. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks that a document is a well-formed tree. A rule runs only if those that it builds on hold. */
export function checkTree(source: TreeReading & { readonly text: string }, semantics: Semantics): CheckedTree {
  if (source.hasSyntaxErrors) return outcome(source.diagnostics);
  const { draft } = source;
  const naming = checkNames(source, source.text);
  const local = [...source.diagnostics, ...naming, ...draft.elements.flatMap((element) => checkRanges(element))];
  if (naming.length > 0) return outcome(local);

  const tree = resolve(draft);
  const shape = [...checkInputs(tree, semantics), ...checkCycles(tree)];
  const spares = shape.length === 0 ? checkSpares(tree, semantics) : [];
  return outcome([...local, ...shape, ...spares, ...checkRepair(tree)], tree);
}

function outcome(all: readonly Diagnostic[], tree?: FaultTree): CheckedTree {
  const [errors, warnings] = ["error", "warning"].map((severity) =>
    all.filter((diagnostic) => diagnostic.severity === severity).slice(0, MAX_DIAGNOSTICS),
  );
  return { tree: errors.length === 0 ? tree : undefined, diagnostics: [...errors, ...warnings] };
}

/** Turns names into indices. A link has no output, so as an input of a gate it is dropped. */
function resolve({ top, elements, ...parameters }: TreeDraft): FaultTree {
  const indices = new Map(elements.map((element, index) => [element.name, index]));
  const indexOf = (name: string | undefined): number => indices.get(name as string) as number;
  const resolved = elements.map((element): TreeElement => {
    if (element.role === "event") return plainest(element);
    const inputs = element.inputs.map(indexOf);
    if (element.role === "link") return { ...element, inputs };
    return { ...element, inputs: inputs.filter((input) => elements[input].role !== "link") };
  });
  return { top: indexOf(top), elements: resolved, ...parameters };
}

/** A repair rate of 0 is no repair, and a Weibull lifetime of shape 1 is exponential. */
function plainest(written: BasicEvent): BasicEvent {
  const { lifetime, repair } = written;
  const event = repair && isConstant(repair, 0) ? { ...written, repair: undefined } : written;
  if (lifetime.kind !== "weibull" || !isConstant(lifetime.shape, 1)) return event;
  const rate: Value = {
    text: `1/(${lifetime.scale.text})`,
    expression: { kind: "/", left: { kind: "number", decimal: "1" }, right: lifetime.scale.expression },
  };
  return { ...event, lifetime: { kind: "exponential", rate } };
}
