import { formatCount, plural } from "../../../../core/format.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt } from "../culprit.ts";
import { ALL_GATES, KINDS, LINK_KINDS } from "../kinds.ts";
import type { FaultTree, Gate, Link, Semantics, TreeElement } from "../tree.ts";

/** Each gate and link has enough inputs, of the sort that it takes. */
export function checkInputs(tree: FaultTree, semantics: Semantics): Diagnostic[] {
  return tree.elements.flatMap((element) => {
    if (element.role === "event") return [];
    const problem = element.role === "gate" ? flawInGate(element) : flawInLink(element, tree, semantics);
    return problem ?? repeatedInput(element, tree) ?? [];
  });
}

/** A negation can mend a gate, which dynamic gates and links know nothing of. Common causes keep a tree static. */
export function checkNegations({ elements }: FaultTree): Diagnostic[] {
  const negation = elements.find((one): one is Gate => one.role === "gate" && !ALL_GATES[one.kind].isCoherent);
  const isDynamic = (one: TreeElement): boolean =>
    one.role === "event"
      ? one.transient === true
      : one.role === "gate"
        ? !ALL_GATES[one.kind].isStatic
        : one.kind !== "ccf";
  const dynamic = negation && elements.find(isDynamic);
  if (!dynamic) return [];
  const message = `the ${negation.kind} gate "${negation.name}" needs a static tree, and "${dynamic.name}" makes this one dynamic`;
  return [errorAt(negation, message, [dynamic])];
}

function flawInGate(gate: Gate): Diagnostic | undefined {
  const { name, kind, inputs, threshold = 0 } = gate;
  const has = (): string => `has ${plural(inputs.length, "input")}`;
  if (inputs.length === 0) return errorAt(gate, `the gate "${name}" has no inputs`);
  const { arity, quorum } = ALL_GATES[kind];
  if (inputs.length < arity[0] || inputs.length > arity[1]) {
    const wanted = `${["one", "two"][arity[0] - 1] ?? arity[0]}${arity[0] === arity[1] ? "" : " or more"}`;
    return errorAt(gate, `the ${kind} gate "${name}" ${has()}, and takes ${wanted}`);
  }
  if (gate.most !== undefined && (threshold > gate.most || gate.most > inputs.length)) {
    const bounds = `it needs 0 ≤ min ≤ max ≤ ${inputs.length}, not ${threshold} and ${gate.most}`;
    return errorAt(gate, `the cardinality gate "${name}" ${has()}, so ${bounds}`);
  }
  if (quorum !== "threshold" || (Number.isInteger(threshold) && threshold >= 1 && threshold <= inputs.length)) {
    return undefined;
  }
  const bounds = `its threshold must be from 1 to ${inputs.length}, not ${threshold}`;
  return errorAt(gate, `the voting gate "${name}" ${has()}, so ${bounds}`);
}

function flawInLink(link: Link, { elements }: FaultTree, semantics: Semantics): Diagnostic | undefined {
  const inputs = link.inputs.map((input) => elements[input]);
  const title = `the ${link.kind} "${link.name}"`;
  const { effect, arity } = LINK_KINDS[link.kind];
  const isDependency = effect === "dependency";
  if (inputs.length < arity[0]) {
    return errorAt(
      link,
      `${title} needs ${isDependency ? "a trigger and a dependent" : arity[0] === 2 ? "two inputs or more" : plural(arity[0], "input")}`,
    );
  }
  if (inputs.length > arity[1]) {
    return errorAt(link, `${title} has more inputs than the limit of ${formatCount(arity[1])}`);
  }
  const other = inputs.find((input) => input.role === "link");
  if (other) return errorAt(link, `${title} lists "${other.name}", which is a link and has no output`, [other]);
  const gate = inputs.slice(isDependency ? 1 : 0).find((input) => input.role === "gate");
  if (gate && isDependency && semantics === "storm") {
    const rule = "under semantics storm dependents are basic events (coral allows gates)";
    return errorAt(link, `${title} has the gate "${gate.name}" as a dependent; ${rule}`, [gate]);
  }
  if (gate && link.kind === "seq" && semantics === "coral") {
    return errorAt(link, `${title} lists the gate "${gate.name}"; under semantics coral it takes basic events`, [gate]);
  }
  return undefined;
}

function repeatedInput(element: Gate | Link, { elements }: FaultTree): Diagnostic | undefined {
  if (!KINDS[element.kind].refusesRepeats) return undefined;
  const seen = new Set<number>();
  const repeated = element.inputs.find((input) => seen.size === seen.add(input).size);
  if (repeated === undefined) return undefined;
  const title = element.role === "gate" ? KINDS[element.kind].title : element.kind;
  return errorAt(element, `the ${title} "${element.name}" lists "${elements[repeated].name}" twice`);
}
