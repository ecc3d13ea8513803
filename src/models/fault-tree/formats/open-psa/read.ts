import { rangeOf } from "../../../../core/source/range.ts";
import { readPositions } from "../../../../core/text/layout-comment.ts";
import { lifetimeOf, MISSING, unmarked } from "../../model/formula.ts";
import { houseEvent } from "../../model/house.ts";
import type { TreeReading } from "../../model/reading.ts";
import { CONSTANT_NAMES, constantEvent, elementsNamedBy } from "../../model/risk.ts";
import type { DraftElement, Gate, ProbabilityFormula, RiskModel, TreeDraft, Value } from "../../model/tree.ts";
import { collectDefinitions, type Definition, type Definitions, GROUP_TAG } from "./definitions.ts";
import { decimalValue, ExpressionReader } from "./expressions.ts";
import { contentOf, Findings, TRUTH, withQuotes } from "./findings.ts";
import { FormulaReader, GATE_TAGS, REFERENCE_TAGS } from "./formulas.ts";
import { type Group, readGroup } from "./groups.ts";
import { readModelNotes, readNotes, TOP_ATTRIBUTE } from "./notes.ts";
import { parseXml } from "./parse-xml.ts";
import { RiskReader } from "./read-risk.ts";
import { attributeOf, tagRange, type XmlAttribute, type XmlElement } from "./xml.ts";

/** The second is XFTA's. */
export const ROOT_TAGS: readonly string[] = ["opsa-mef", "open-psa"];
/** What stands in for an expression that could not be read. */
const ZERO: ProbabilityFormula<Value> = { kind: "value", value: decimalValue("0") };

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
  const top = topAttribute?.value ?? chooseTop(reader.elements, reader.rest.risk, findings);
  if (topAttribute) findings.names.push({ name: topAttribute.value, range: withQuotes(topAttribute) });
  return {
    draft: { top, elements: reader.elements, ...reader.rest, ...about.fields },
    positions: readPositions(text),
    names: findings.names,
    // What follows from broken XML is no news.
    diagnostics: error ? [error] : findings.diagnostics,
    hasSyntaxErrors: error !== undefined || findings.isIncomplete,
    root,
    definitions,
    meanings: reader.formulas.meanings,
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
  for (const element of elements) if (element.role === "gate") for (const name of element.inputs) mentioned.add(name);
  return elements.filter(({ role, name }) => role === "gate" && !mentioned.has(name));
}

/** Where every gate is mentioned there is a cycle, which the checks will name if some gate is the top. */
function chooseTop(
  elements: readonly DraftElement[],
  risk: RiskModel | undefined,
  findings: Findings,
): string | undefined {
  const [top, ...others] = unmentionedGates(elements);
  const collected = new Set(risk ? elementsNamedBy(risk) : []);
  const rival = others.find(({ name }) => !collected.has(name));
  if (rival) {
    const message = `no formula mentions "${rival.name}" or "${top.name}"; the first, "${top.name}", is taken as the top`;
    findings.report({ severity: "warning", message, range: rival.range, elements: [rival.name] });
  }
  return (top ?? elements.find(({ role }) => role === "gate") ?? (elements.length === 1 ? elements[0] : undefined))
    ?.name;
}

class ElementReader {
  readonly elements: DraftElement[] = [];
  readonly formulas: FormulaReader;
  /** The other fields of the draft. */
  readonly rest: Pick<TreeDraft, "parameters" | "defaults" | "risk" | "inlined">;
  private readonly definitions: Definitions;
  private readonly findings: Findings;
  private readonly expressions: ExpressionReader;
  private readonly groups = new Map<XmlElement, Group & { members: string[] }>();
  private readonly constants = new Set<boolean>();
  private readonly marked: [string, ProbabilityFormula<Value>][] = [];
  /** The nested formulas of the present definition. */
  private nested = 0;

  constructor(text: string, definitions: Definitions, findings: Findings) {
    this.definitions = definitions;
    this.findings = findings;
    this.formulas = new FormulaReader(definitions, findings);
    const expressions = new ExpressionReader(text, definitions, findings);
    this.expressions = expressions;
    for (const parameter of definitions.parameters.definitions.values()) expressions.readParameter(parameter);
    for (const group of definitions.others.filter(({ element }) => element.tag === GROUP_TAG))
      this.groups.set(group.element, { ...readGroup(group, findings, expressions), members: [] });
    for (const definition of definitions.events.definitions.values()) {
      if (definition.element.tag === "define-gate") this.readGate(definition);
      else this.readEvent(definition);
    }
    this.addGroups();
    for (const value of this.constants) this.elements.push(constantEvent(value));
    const risk = new RiskReader(definitions, findings, this.formulas, expressions).read();
    const { inlined, ...declared } = expressions.declared();
    this.rest = {
      ...declared,
      ...(risk && { risk }),
      ...(inlined.length > 0 && { inlined: { parameters: inlined, formulas: this.marked } }),
    };
    expressions.reportDoubts();
  }

  private readEvent(definition: Definition): void {
    const { name, element } = definition;
    const named = { name, range: rangeOf(element), ...readNotes(element) };
    if (element.tag === "define-house-event") {
      this.elements.push(houseEvent(named, this.readHouseEvent(definition)));
      return;
    }
    const group = definition.group && this.groups.get(definition.group);
    group?.members.push(name);
    const formula = (group ? group.distribution : this.readProbability(definition)) ?? ZERO;
    if (unmarked(formula) !== formula) this.marked.push([name, formula]);
    this.elements.push({ role: "event", ...named, lifetime: lifetimeOf(formula, group !== undefined) });
  }

  private readProbability(definition: Definition): ProbabilityFormula<Value> | undefined {
    const { element } = definition;
    const isBare = contentOf(element).length === 0 && !element.text;
    return isBare ? { kind: "call", operator: MISSING, operands: [] } : this.expressions.readContent(definition);
  }

  /** Groups have names of their own, which a link has not. */
  private addGroups(): void {
    const seen = new Set<string>();
    for (const { link, members } of this.groups.values()) {
      const { name, commonCause, range = { start: 0, end: 0 } } = link;
      if (seen.size === seen.add(name).size) this.findings.refuse(`the CCF group "${name}" is defined twice`, range);
      else if (!this.definitions.events.definitions.has(name) || !commonCause)
        this.elements.push({ ...link, inputs: members });
      else {
        const renamed = { name: `${name} (group)`, commonCause: { ...commonCause, groupName: name } };
        this.elements.push({ ...link, inputs: members, ...renamed });
      }
    }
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
      ...this.formulas.boundsOf(formula),
      ...(isNested ? { anonymous: true } : readNotes(definition.element)),
    });
    for (const input of this.readInputs(this.findings.contentOf(formula), name, definition)) inputs.push(input);
  }

  private readInputs(children: readonly XmlElement[], owner: string, definition: Definition): string[] {
    const inputs: string[] = [];
    for (const child of children) {
      const name = REFERENCE_TAGS.includes(child.tag)
        ? this.formulas.reference(child, definition.scope, owner)
        : this.readNested(child, definition);
      if (name !== undefined) inputs.push(name);
    }
    return inputs;
  }

  private readNested(formula: XmlElement, definition: Definition): string | undefined {
    let name: string;
    if (formula.tag === "constant") {
      const value = this.findings.truthOf(formula);
      this.constants.add(value);
      this.formulas.meanings.set(formula, CONSTANT_NAMES[`${value}`]);
      return CONSTANT_NAMES[`${value}`];
    }
    if (!GATE_TAGS.has(formula.tag)) return this.formulas.refuseTag(formula);
    do name = `${definition.name}/${++this.nested}`;
    while (this.definitions.events.definitions.has(name));
    this.readFormula(formula, name, definition);
    this.formulas.meanings.set(formula, name);
    return name;
  }
}
