import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { warnAbout } from "../culprit.ts";
import { CONNECTIVES, type GateFormula, isConnective, LINK_KINDS, type LinkRow } from "../kinds.ts";
import type { BasicEvent, FaultTree, Gate, Link, TreeDraft, TreeElement, Value } from "../tree.ts";
import { complement, product } from "../values/arithmetic.ts";
import { isConstant } from "../values/evaluate.ts";

/**
 * Turns names into indices. A link has no output, so as an input of a gate it is dropped.
 * Connectives keep their kind, so that the rules can name them, until `expandConnectives`.
 */
export function resolve({ top, elements, ...parameters }: TreeDraft): FaultTree {
  const indices = new Map(elements.map((element, index) => [element.name, index]));
  const indexOf = (name: string | undefined): number => indices.get(name as string) as number;
  const resolved = elements.map((element): TreeElement => {
    if (element.role === "event") return restored(plainest(element));
    const inputs = element.inputs.map(indexOf);
    if (element.role === "link") return { ...element, inputs };
    return { ...element, inputs: inputs.filter((input) => elements[input].role !== "link") } as Gate;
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

/** Failures that clear themselves at once are no failures. */
function restored(event: BasicEvent): BasicEvent {
  const { lifetime, restoration } = event;
  if (!restoration || isConstant(restoration, 0) || lifetime.kind !== "exponential") return event;
  return { ...event, lifetime: { ...lifetime, rate: product(lifetime.rate, complement(restoration)) } };
}

/** The parts of each connective go after all that the file has, so that no index changes. */
export function expandConnectives(tree: FaultTree): FaultTree {
  if (!tree.elements.some((element) => element.role === "gate" && isConnective(element.kind))) return tree;
  const elements = [...tree.elements];
  const taken = new Set(elements.map(({ name }) => name));
  function gateOf([kind, ...operands]: GateFormula, whole: Gate): Pick<Gate, "kind" | "inputs" | "threshold"> {
    const inputs = operands.map((operand) => {
      if (typeof operand === "number") return operand;
      let name = `${whole.name}/${operand[0]}`;
      while (taken.has(name)) name += "'";
      taken.add(name);
      return elements.push({ role: "gate", name, range: whole.range, anonymous: true, ...gateOf(operand, whole) }) - 1;
    });
    return typeof kind === "number" ? { kind: "vote", inputs, threshold: kind } : { kind, inputs };
  }
  for (const [index, element] of tree.elements.entries()) {
    if (element.role !== "gate") continue;
    const kind: string = element.kind;
    if (isConnective(kind))
      elements[index] = { ...element, ...gateOf(CONNECTIVES[kind].expand(element.inputs, element), element) };
  }
  return { ...tree, elements };
}

/** What an author who lists a link under a gate may have meant. */
const MEANT: Readonly<Record<LinkRow["effect"], string>> = {
  dependency: "it acts without being listed, and if its trigger is to fail the gate, list the trigger",
  restriction: "it acts without being listed; for a gate that fails with its inputs, write a gate such as pand",
  inhibition: "the INHIBIT gate of the textbooks is an AND of the input and its condition: write and",
  visit: "it acts without being listed",
  crew: "it acts without being listed",
  load: "it acts without being listed",
  "common cause": "it acts without being listed; list its members",
};

export function droppedLinks({ elements }: TreeDraft): Diagnostic[] {
  const links = new Map(elements.flatMap((element) => (element.role === "link" ? [[element.name, element]] : [])));
  if (links.size === 0) return [];
  const dropped = elements.flatMap(({ name, range, ...gate }) =>
    gate.role === "gate" ? gate.inputs.flatMap((input) => (links.has(input) ? [{ name, range, input }] : [])) : [],
  );
  return warnAbout(dropped, (name, { input }) => {
    const { kind } = links.get(input) as Link<Value, string>;
    return `the ${kind} "${input}" has no output, so it is dropped from the inputs of "${name}"; ${MEANT[LINK_KINDS[kind].effect]}`;
  });
}
