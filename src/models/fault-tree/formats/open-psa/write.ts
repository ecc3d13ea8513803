import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { applyEdits } from "../../../../core/source/edits.ts";
import { type Positions, writePositions } from "../../../../core/text/layout-comment.ts";
import { houseState } from "../../model/house.ts";
import { LIFETIMES } from "../../model/keys.ts";
import { ALL_GATES, elementTitle, KINDS } from "../../model/kinds.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type {
  DraftElement,
  Expression,
  Gate,
  Lifetime,
  ProbabilityFormula,
  TreeDraft,
  Value,
} from "../../model/tree.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import { type Bindings, evaluate, isConstant, parametersOf } from "../../model/values/evaluate.ts";
import { valuesOf } from "../../model/values/map-values.ts";
import { decimalValue } from "./expressions.ts";
import { attributesLines, labelLines, modelAttributeLines, TOP_ATTRIBUTE } from "./notes.ts";
import { unmentionedGates } from "./read.ts";
import { enclose, escapeXml, MAX_XML_DEPTH } from "./xml.ts";

export { enclose };

export function openPsaObstacles({ elements, parameters, about }: TreeDraft, bindings?: Bindings): Diagnostic[] {
  const obstacles = elements.flatMap((element): Diagnostic[] => {
    const what = obstacleIn(element, bindings);
    const { name, range } = element;
    return what ? [{ severity: "error", message: `Open-PSA cannot hold ${what}`, range, elements: [name] }] : [];
  });
  if (about?.unit && about.unit !== "hour")
    obstacles.push({ severity: "error", message: `Open-PSA cannot hold times in ${about.unit}s: it is in hours` });
  if (parameters.length === 0) return obstacles;
  const message = `Open-PSA cannot hold a parameter without a value: ${parameters.join(", ")}`;
  return [{ severity: "error", message, range: { start: 0, end: 0 }, elements: [] }, ...obstacles];
}

function obstacleIn(element: DraftElement, bindings?: Bindings): string | undefined {
  const name = `"${element.name}"`;
  if (element.role !== "event") {
    return KINDS[element.kind].openPsa ? undefined : `the ${elementTitle(element)} ${name}: its trees are static`;
  }
  if (element.transient) return `the transient event ${name}: its trees are static`;
  if (element.repair && !isConstant(element.repair, 0)) return `the repair of ${name}`;
  if (element.restoration && !isConstant(element.restoration, 0))
    return `the res of ${name}; multiply its rate by 1 − res`;
  if (!formulaOf(element.lifetime)) return `the ${LIFETIMES[element.lifetime.kind].title} lifetime of ${name}`;
  const open = valuesOf({ ...element, dormancy: undefined }).find((value) => decimalOf(value, bindings) === undefined);
  return open && `${open.text} in ${name}, which is not a number`;
}

export function decimalOf(value: Value, bindings?: Bindings): string | undefined {
  if (value.expression.kind === "number") return value.expression.decimal;
  try {
    return evaluate(value, bindings)?.toString();
  } catch (error) {
    if (error instanceof InputError) return undefined;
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

/** What each parameter is called in the file. */
type ParameterNames = ReadonlyMap<string, string>;

const ARITHMETIC = { "+": "add", "-": "sub", "*": "mul", "/": "div" };

function arithmeticLines(expression: Expression, parameters?: ParameterNames): string[] {
  const inner = (operand: Expression): string[] => arithmeticLines(operand, parameters);
  if (expression.kind === "number" || parametersOf(expression).length === 0) {
    return [`<float value="${decimalOf({ text: "", expression })}"/>`];
  }
  switch (expression.kind) {
    case "parameter":
      return [`<parameter name="${parameters?.get(expression.name) ?? expression.name}"/>`];
    case "negate":
      return enclose("neg", "", inner(expression.operand));
    case "power":
      return enclose("pow", "", [...inner(expression.base), `<int value="${expression.exponent}"/>`]);
    default:
      return enclose(ARITHMETIC[expression.kind], "", [...inner(expression.left), ...inner(expression.right)]);
  }
}

export function expressionLines(formula: ProbabilityFormula<Value>): string[] {
  return formulaLines(formula);
}

function formulaLines(formula: ProbabilityFormula<Value>, parameters?: ParameterNames): string[] {
  if (formula.kind === "time") return ["<system-mission-time/>"];
  if (formula.kind === "value") return arithmeticLines(formula.value.expression, parameters);
  return enclose(
    formula.operator,
    "",
    formula.operands.flatMap((operand) => formulaLines(operand, parameters)),
  );
}

export function connectiveOf({ kind, threshold }: Gate<string>): [tag: string, attributes: string] {
  const { openPsa, quorum } = ALL_GATES[kind];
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
  private readonly parameters?: ParameterNames;

  constructor({ top, elements }: TreeDraft, mustBeNamed: ReadonlySet<string> = new Set(), parameters?: ParameterNames) {
    this.parameters = parameters;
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
    if (element.role === "event")
      return formulaLines(formulaOf(element.lifetime) as ProbabilityFormula<Value>, this.parameters);
    const gate = element as Gate<string>;
    const inputs = gate.inputs.flatMap((input) => this.inputLines(input, spell));
    // Other tools refuse an OR of one input. A gate that holds just a reference means the same.
    const isAlias =
      gate.kind === "or" && inputs.length === 1 && ![gate.name, ...gate.inputs].some((name) => this.nested.has(name));
    return isAlias ? inputs : enclose(...connectiveOf(gate), inputs);
  }

  inputLines(name: string, spell: Spell): string[] {
    if (this.nested.has(name)) return this.contentLines(this.elements.get(name) as DraftElement, spell);
    const [tag, written] = spell(name);
    return [`<${tag} name="${escapeXml(written)}"/>`];
  }
}

export function writeOpenPsa(draft: TreeDraft, positions: Positions, parameters?: ParameterNames): string {
  const writer = new ElementWriter(draft, new Set(), parameters);
  const parameterLines = [...(parameters ?? [])].flatMap(([name, written]) =>
    enclose("define-parameter", ` name="${written}"`, arithmeticLines((defaultOf(draft, name) as Value).expression)),
  );
  const linesOf = (role: DraftElement["role"]): string[] =>
    draft.elements
      .filter((element) => element.role === role && !writer.nested.has(element.name))
      .flatMap((element) => writer.definitionLines(element));
  const attributes = [
    ...(isTopEvident(draft) ? [] : [topAttributeLine(draft.top as string)]),
    ...modelAttributeLines(draft.about),
  ];
  const model = enclose("opsa-mef", "", [
    ...labelLines({ description: draft.about?.title }),
    ...(attributes.length === 0 ? [] : enclose("attributes", "", attributes)),
    ...enclose("define-fault-tree", ' name="FaultTree"', linesOf("gate")),
    ...enclose("model-data", "", [...linesOf("event"), ...parameterLines]),
  ]);
  const text = `<?xml version="1.0"?>\n${model.join("\n")}\n`;
  return applyEdits(text, writePositions(text, positions, "xml"));
}
