import { rangeOf } from "../../../../core/source/range.ts";
import { readPositions } from "../../../../core/text/layout-comment.ts";
import { ALL_GATES } from "../../model/kinds.ts";
import type { TreeReading } from "../../model/reading.ts";
import type { DraftElement, Gate, Lifetime, Value } from "../../model/tree.ts";
import { collectDefinitions, type Definition, type Definitions } from "./definitions.ts";
import { decimalValue, ExpressionReader, lifetimeOf } from "./expressions.ts";
import { Findings, withQuotes } from "./findings.ts";
import { readModelNotes, readNotes, TOP_ATTRIBUTE } from "./notes.ts";
import { parseXml } from "./parse-xml.ts";
import { attributeOf, tagRange, type XmlAttribute, type XmlElement } from "./xml.ts";

export const GATE_TAGS: ReadonlyMap<string, Gate<string>["kind"]> = new Map(
  Object.entries(ALL_GATES).flatMap(([kind, { openPsa }]) =>
    openPsa ? [[openPsa, kind as Gate<string>["kind"]]] : [],
  ),
);
/** The second is XFTA's. */
const ROOT_TAGS: readonly string[] = ["opsa-mef", "open-psa"];
const TRUTH: ReadonlyMap<string | undefined, boolean> = new Map(
  Object.entries({ true: true, 1: true, false: false, 0: false }),
);
const REFERENCE_TAGS: readonly string[] = ["gate", "basic-event", "house-event", "event"];

/** A reading, with the syntax that rewriting needs. */
export interface OpenPsaDocument extends TreeReading {
  readonly root?: XmlElement;
  readonly definitions: Definitions;
  /** The element of the draft that each reference and each nested formula stands for. */
  readonly meanings: ReadonlyMap<XmlElement, string>;
  readonly topAttribute?: XmlAttribute;
}

export function readOpenPsa(text: string): OpenPsaDocument {
  const findings = new Findings();
  const { root, error } = parseXml(text);
  if (error) findings.report(error);
  else if (!ROOT_TAGS.includes(root?.tag ?? "")) {
    const message = `an Open-PSA file holds <opsa-mef>, but this one holds ${root ? `<${root.tag}>` : "no element"}`;
    findings.refuse(message, root ? tagRange(root) : { start: 0, end: 0 });
  }
  const model = root && ROOT_TAGS.includes(root.tag) ? root : undefined;
  const definitions = collectDefinitions(model, findings);
  const reader = new ElementReader(text, definitions, findings);
  const about = readModelNotes(model);
  for (const warning of about.warnings) findings.report(warning);
  const topAttribute = model && findTopAttribute(model);
  const top = topAttribute?.value ?? chooseTop(reader.elements, findings);
  if (topAttribute) findings.names.push({ name: topAttribute.value, range: withQuotes(topAttribute) });
  return {
    draft: { top, elements: reader.elements, parameters: [], ...about.fields },
    positions: readPositions(text),
    names: findings.names,
    // What follows from broken XML is no news.
    diagnostics: error ? [error] : findings.diagnostics,
    hasSyntaxErrors: error !== undefined || findings.isIncomplete,
    root,
    definitions,
    meanings: reader.meanings,
    topAttribute,
  };
}

function findTopAttribute(root: XmlElement): XmlAttribute | undefined {
  const attributes = root.children.find(({ tag }) => tag === "attributes")?.children ?? [];
  const mark = attributes.find((attribute) => attributeOf(attribute, "name")?.value === TOP_ATTRIBUTE);
  return mark && attributeOf(mark, "value");
}

export function unmentionedGates(elements: readonly DraftElement[]): DraftElement[] {
  const mentioned = new Set<string>();
  for (const element of elements) if (element.role !== "event") for (const name of element.inputs) mentioned.add(name);
  return elements.filter(({ role, name }) => role === "gate" && !mentioned.has(name));
}

/** Where every gate is mentioned there is a cycle, which the checks will name if some gate is the top. */
function chooseTop(elements: readonly DraftElement[], findings: Findings): string | undefined {
  const [top, rival] = unmentionedGates(elements);
  if (rival) {
    const message = `no formula mentions "${rival.name}" or "${top.name}"; the first, "${top.name}", is taken as the top`;
    findings.report({ severity: "warning", message, range: rival.range, elements: [rival.name] });
  }
  return (top ?? elements.find(({ role }) => role === "gate") ?? (elements.length === 1 ? elements[0] : undefined))
    ?.name;
}

class ElementReader {
  readonly elements: DraftElement[] = [];
  readonly meanings = new Map<XmlElement, string>();
  private readonly definitions: Definitions;
  private readonly findings: Findings;
  private readonly expressions: ExpressionReader;
  /** The nested formulas of the present definition. */
  private nested = 0;

  constructor(text: string, definitions: Definitions, findings: Findings) {
    this.definitions = definitions;
    this.findings = findings;
    this.expressions = new ExpressionReader(text, definitions, findings);
    for (const parameter of definitions.parameters.definitions.values()) this.expressions.readParameter(parameter);
    for (const definition of definitions.events.definitions.values()) {
      if (definition.element.tag === "define-gate") this.readGate(definition);
      else this.readEvent(definition);
    }
    this.expressions.reportDoubts();
  }

  private readEvent(definition: Definition): void {
    const { name, element } = definition;
    const formula = element.tag === "define-basic-event" ? this.expressions.readContent(definition) : undefined;
    const isTrue = element.tag === "define-house-event" && this.readHouseEvent(definition);
    const constant: Lifetime<Value> = { kind: "probability", probability: decimalValue(isTrue ? "1" : "0") };
    this.elements.push({
      role: "event",
      name,
      range: rangeOf(element),
      lifetime: formula ? lifetimeOf(formula) : constant,
      ...(element.tag === "define-house-event" && { house: true }),
      ...readNotes(element),
    });
  }

  /** Without a constant it is false. */
  private readHouseEvent({ name, element }: Definition): boolean {
    const [constant, extra] = this.findings.contentOf(element);
    const value = constant?.tag === "constant" ? attributeOf(constant, "value")?.value : undefined;
    if (constant && (extra || !TRUTH.has(value))) {
      const message = `the house event "${name}" takes one <constant value="true"/> or <constant value="false"/>`;
      this.findings.refuse(message, tagRange(extra ?? constant));
    }
    return TRUTH.get(value) ?? false;
  }

  private readGate(definition: Definition): void {
    const { name, element } = definition;
    const [formula, extra] = this.findings.contentOf(element);
    if (extra) this.findings.refuse(`the gate "${name}" has more than one formula`, tagRange(extra));
    this.nested = 0;
    if (formula && GATE_TAGS.has(formula.tag)) {
      this.readFormula(formula, name, definition);
      return;
    }
    const inputs = formula ? this.readInputs([formula], name, definition) : [];
    this.elements.push({ role: "gate", name, range: rangeOf(element), kind: "or", inputs, ...readNotes(element) });
  }

  private readFormula(formula: XmlElement, name: string, definition: Definition): void {
    const kind = GATE_TAGS.get(formula.tag) as Gate<string>["kind"];
    const isNested = name !== definition.name;
    const inputs: string[] = [];
    this.elements.push({
      role: "gate",
      name,
      range: rangeOf(isNested ? formula : definition.element),
      kind,
      inputs,
      ...(ALL_GATES[kind].quorum === "threshold" && { threshold: this.readThreshold(formula) }),
      ...(isNested ? { anonymous: true } : readNotes(definition.element)),
    });
    for (const input of this.readInputs(this.findings.contentOf(formula), name, definition)) inputs.push(input);
  }

  private readThreshold(formula: XmlElement): number {
    const min = this.findings.required(formula, "min");
    if (min && /^\s*\d+\s*$/.test(min.value)) return Number(min.value);
    if (min) this.findings.refuse(`min is "${min.value}", and must be a whole number`, withQuotes(min));
    return 1;
  }

  private readInputs(children: readonly XmlElement[], owner: string, definition: Definition): string[] {
    const inputs: string[] = [];
    for (const child of children) {
      const name = REFERENCE_TAGS.includes(child.tag)
        ? this.readReference(child, owner, definition)
        : this.readNested(child, definition);
      if (name === undefined) continue;
      this.meanings.set(child, name);
      inputs.push(name);
    }
    return inputs;
  }

  private readNested(formula: XmlElement, definition: Definition): string | undefined {
    if (!GATE_TAGS.has(formula.tag)) {
      return this.findings.refuseTag(formula, "in a formula", [...GATE_TAGS.keys(), ...REFERENCE_TAGS]);
    }
    let name: string;
    do name = `${definition.name}/${++this.nested}`;
    while (this.definitions.events.definitions.has(name));
    this.readFormula(formula, name, definition);
    return name;
  }

  private readReference(reference: XmlElement, owner: string, { scope }: Definition): string | undefined {
    const { findings, definitions } = this;
    for (const child of findings.contentOf(reference)) findings.refuseTag(child, `in <${reference.tag}>`, []);
    const written = findings.required(reference, "name");
    if (!written) return undefined;
    const target = definitions.events.find(written.value, scope);
    const name = target?.name ?? written.value;
    // In a path, only the last part is the name that a rename changes.
    const isPlain = written.end - written.start === written.value.length;
    const path = target && isPlain ? written.value.length - target.written.value.length : 0;
    const range = path > 0 ? { start: written.start + path, end: written.end } : withQuotes(written);
    findings.names.push({ name, range, owner });
    if (target && reference.tag !== "event" && !target.element.tag.endsWith(reference.tag)) {
      const tag = target.element.tag.replace("define-", "");
      const message = `"${name}" is a ${tag.replace("-", " ")}, so write <${tag}> and not <${reference.tag}>`;
      findings.report({ severity: "error", message, range: tagRange(reference), elements: [owner] });
    }
    return name;
  }
}
