import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { applyEdits } from "../../../../core/source/edits.ts";
import { type Positions, writePositions } from "../../../../core/text/layout-comment.ts";
import { houseState } from "../../model/house.ts";
import { LIFETIMES } from "../../model/keys.ts";
import { ALL_GATES, elementTitle, KINDS } from "../../model/kinds.ts";
import { CONSTANT_NAMES, isConstantName } from "../../model/risk.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type {
  BasicEvent,
  DraftElement,
  Gate,
  Lifetime,
  Link,
  ProbabilityFormula,
  TreeDraft,
  Value,
} from "../../model/tree.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import { evaluate, isConstant } from "../../model/values/evaluate.ts";
import { valuesOf } from "../../model/values/map-values.ts";
import { decimalValue } from "./expressions.ts";
import { attributesLines, labelLines, modelAttributeLines, TOP_ATTRIBUTE } from "./notes.ts";
import { unmentionedGates } from "./read.ts";
import { expressionLines } from "./write-expressions.ts";
import { constantLine, groupLines, riskLines, type Written } from "./write-risk.ts";
import { enclose, escapeXml, MAX_XML_DEPTH } from "./xml.ts";

export { enclose };

export function openPsaObstacles(draft: TreeDraft): Diagnostic[] {
  const { elements, about } = draft;
  const parameters = draft.parameters.filter((name) => !defaultOf(draft, name));
  const byName = new Map(elements.map((element) => [element.name, element]));
  const obstacles = elements.flatMap((element): Diagnostic[] => {
    const what =
      element.role === "link" && element.kind === "ccf" ? obstacleInGroup(element, byName) : obstacleIn(element);
    const { name, range } = element;
    return what ? [{ severity: "error", message: `Open-PSA cannot hold ${what}`, range, elements: [name] }] : [];
  });
  if (about?.unit && about.unit !== "hour")
    obstacles.push({ severity: "error", message: `Open-PSA cannot hold times in ${about.unit}s: it is in hours` });
  if (parameters.length === 0) return obstacles;
  const message = `Open-PSA cannot hold a parameter without a value: ${parameters.join(", ")}`;
  return [{ severity: "error", message, range: { start: 0, end: 0 }, elements: [] }, ...obstacles];
}

/** Galileo shares out a rate, and Open-PSA a probability. */
function obstacleInGroup(
  { name, inputs }: Link<Value, string>,
  elements: ReadonlyMap<string, DraftElement>,
): string | undefined {
  const lifetimes = inputs
    .map((input) => elements.get(input))
    .map((one) => (one?.role === "event" ? one.lifetime : undefined));
  if (lifetimes.length < 2) return `the common-cause group "${name}" with fewer than two members`;
  if (!lifetimes.every((one) => one?.kind === "probability" || one?.kind === "formula"))
    return `the common-cause group "${name}": it shares out probabilities, and not rates`;
  const spellings = new Set(
    lifetimes.map((one) => expressionLines(formulaOf(one) as ProbabilityFormula<Value>).join()),
  );
  return spellings.size > 1 ? `different values for the members of "${name}"` : undefined;
}

function obstacleIn(element: DraftElement): string | undefined {
  const name = `"${element.name}"`;
  if (element.role !== "event") {
    return KINDS[element.kind].openPsa ? undefined : `the ${elementTitle(element)} ${name}: its trees are static`;
  }
  if (element.transient) return `the transient event ${name}: its trees are static`;
  if (element.repair && !isConstant(element.repair, 0)) return `the repair of ${name}`;
  if (element.restoration && !isConstant(element.restoration, 0))
    return `the res of ${name}; multiply its rate by 1 − res`;
  if (!formulaOf(element.lifetime)) return `the ${LIFETIMES[element.lifetime.kind].title} lifetime of ${name}`;
  const open = valuesOf({ ...element, dormancy: undefined }).find(
    (value) => expressionLines({ kind: "value", value }).length > 1 && isIncomputable(value),
  );
  return open && `${open.text} in ${name}, which is not a number`;
}

function isIncomputable(value: Value): boolean {
  try {
    evaluate(value);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

export function formulaOf(lifetime: Lifetime<Value>): ProbabilityFormula<Value> | undefined {
  const atTime = (operator: string, values: readonly Value[]): ProbabilityFormula<Value> => ({
    kind: "call",
    operator,
    operands: [...values.map((value) => ({ kind: "value", value }) as const), { kind: "time" }],
  });
  if (lifetime.kind === "formula") return lifetime.formula;
  if (lifetime.kind === "probability") return { kind: "value", value: lifetime.probability };
  if (lifetime.kind === "weibull") return atTime("Weibull", [lifetime.scale, lifetime.shape, decimalValue("0")]);
  const isExponential = lifetime.kind === "exponential" || (lifetime.kind === "erlang" && lifetime.phases === 1);
  return isExponential ? atTime("exponential", [lifetime.rate]) : undefined;
}

export function connectiveOf({
  kind,
  threshold,
  inputs,
  most = inputs.length,
}: Gate<string>): [tag: string, attributes: string] {
  const { openPsa, quorum } = ALL_GATES[kind];
  if (kind === "cardinality") return [kind, ` min="${threshold ?? 1}" max="${most}"`];
  return [openPsa as string, quorum === "threshold" ? ` min="${threshold}"` : ""];
}

export function topAttributeLine(top: string): string {
  return `<attribute name="${TOP_ATTRIBUTE}" value="${escapeXml(top)}"/>`;
}

/** Whether the formulas alone show which element is the top. */
export function isTopEvident({ top, elements }: TreeDraft): boolean {
  const candidates = unmentionedGates(elements);
  return top === undefined || (candidates.length === 1 && candidates[0].name === top);
}

/** The tag and the name by which a formula refers to an element. */
export type Spell = (name: string) => [tag: string, written: string];

export function tagOf(element: DraftElement): string {
  if (element.role !== "event") return "gate";
  return isHouseEvent(element) ? "house-event" : "basic-event";
}

/** Writes the elements of one draft. */
export class ElementWriter {
  readonly elements: ReadonlyMap<string, DraftElement>;
  /** The formulas that have no name of their own, and stay within the one gate that uses them. */
  readonly nested = new Set<string>();
  /** These have no definition of their own: constants, groups and their members. */
  readonly implied = new Set<string>(Object.values(CONSTANT_NAMES));

  constructor({ top, elements }: TreeDraft, mustBeNamed: ReadonlySet<string> = new Set()) {
    for (const group of elements.filter((element) => element.role === "link"))
      for (const name of [group.name, ...group.inputs]) this.implied.add(name);
    this.elements = new Map(elements.map((element) => [element.name, element]));
    const uses = new Map<string, number>();
    const gates = elements.filter((element) => element.role === "gate");
    for (const { inputs } of gates) for (const input of inputs) uses.set(input, (uses.get(input) ?? 0) + 1);
    const canNest = ({ name, anonymous, description, attributes }: Gate<string>): boolean =>
      anonymous === true &&
      !description &&
      !attributes?.length &&
      uses.get(name) === 1 &&
      name !== top &&
      !mustBeNamed.has(name);
    const nestWithin = (gate: Gate<string>, depth: number): void => {
      for (const input of gate.inputs) {
        const inner = this.elements.get(input);
        if (inner?.role !== "gate" || !canNest(inner) || depth > MAX_XML_DEPTH / 2) continue;
        this.nested.add(input);
        nestWithin(inner, depth + 1);
      }
    };
    for (const gate of gates) if (!canNest(gate)) nestWithin(gate, 0);
  }

  readonly spell: Spell = (name) => {
    const element = this.elements.get(name);
    return [element ? tagOf(element) : "event", name];
  };

  definitionLines(element: DraftElement, spell = this.spell, written = element.name, role?: string): string[] {
    const attributes = ` name="${escapeXml(written)}"${role ? ` role="${escapeXml(role)}"` : ""}`;
    return enclose(`define-${tagOf(element)}`, attributes, [
      ...labelLines(element),
      ...attributesLines(element),
      ...this.contentLines(element, spell),
    ]);
  }

  contentLines(element: DraftElement, spell: Spell): string[] {
    if (isHouseEvent(element)) return [`<constant value="${houseState(element)}"/>`];
    if (element.role === "event") return expressionLines(formulaOf(element.lifetime) as ProbabilityFormula<Value>);
    const gate = element as Gate<string>;
    const inputs = gate.inputs.flatMap((input) => this.inputLines(input, spell));
    // Other tools refuse an OR of one input. A gate that holds just a reference means the same.
    const isAlias =
      gate.kind === "or" && inputs.length === 1 && ![gate.name, ...gate.inputs].some((name) => this.nested.has(name));
    return isAlias ? inputs : enclose(...connectiveOf(gate), inputs);
  }

  inputLines(name: string, spell: Spell): string[] {
    if (isConstantName(name)) return [constantLine(name === CONSTANT_NAMES.true)];
    if (this.nested.has(name)) return this.contentLines(this.elements.get(name) as DraftElement, spell);
    const [tag, written] = spell(name);
    return [`<${tag} name="${escapeXml(written)}"/>`];
  }
}

export function writtenGroups({ elements }: TreeDraft): Written {
  const groups = elements.filter((element) => element.role === "link");
  const byName = new Map(groups.length > 0 ? elements.map((element) => [element.name, element]) : []);
  const distributionOf = ({ inputs }: Link<Value, string>): ProbabilityFormula<Value> =>
    formulaOf((byName.get(inputs[0]) as BasicEvent).lifetime) as ProbabilityFormula<Value>;
  return new Map(groups.map((group) => groupLines(group, distributionOf(group))));
}

export function parameterLinesOf(draft: TreeDraft, name: string): string[] {
  const content = expressionLines({ kind: "value", value: defaultOf(draft, name) as Value });
  return enclose("define-parameter", ` name="${escapeXml(name)}"`, content);
}

export function writeOpenPsa(draft: TreeDraft, positions: Positions): string {
  const writer = new ElementWriter(draft);
  const parameterLines = draft.parameters.flatMap((name) => parameterLinesOf(draft, name));
  const linesOf = (role: DraftElement["role"]): string[] =>
    draft.elements
      .filter(
        (element) => element.role === role && !writer.nested.has(element.name) && !writer.implied.has(element.name),
      )
      .flatMap((element) => writer.definitionLines(element));
  const attributes = [
    ...(isTopEvident(draft) ? [] : [topAttributeLine(draft.top as string)]),
    ...modelAttributeLines(draft.about),
  ];
  const model = enclose("opsa-mef", "", [
    ...labelLines({ description: draft.about?.title }),
    ...(attributes.length === 0 ? [] : enclose("attributes", "", attributes)),
    ...[...(draft.risk ? riskLines(draft.risk).values() : [])].flat(),
    ...enclose("define-fault-tree", ' name="FaultTree"', linesOf("gate")),
    ...[...writtenGroups(draft).values()].flat(),
    ...enclose("model-data", "", [...linesOf("event"), ...parameterLines]),
  ]);
  const text = `<?xml version="1.0"?>\n${model.join("\n")}\n`;
  return applyEdits(text, writePositions(text, positions, "xml"));
}
