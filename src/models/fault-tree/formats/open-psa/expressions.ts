import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { rangeOf } from "../../../../core/source/range.ts";
import { isLookalike, strayCharacter } from "../../../../core/text/stray-characters.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { type Culprit, warnAbout } from "../../model/culprit.ts";
import { OPERATORS } from "../../model/formula.ts";
import type { Lifetime, ProbabilityFormula, Value } from "../../model/tree.ts";
import type { Definition, Definitions, Scope } from "./definitions.ts";
import { type Findings, withQuotes } from "./findings.ts";
import { attributeOf, MAX_XML_DEPTH, tagRange, type XmlElement } from "./xml.ts";

type Formula = ProbabilityFormula<Value>;

/** Parameters are put in where they are used, so a short file can stand for a huge formula. */
const MAX_TERMS = 500;
const MOST_EXACT_DIGITS = 15;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
const LEAF_TAGS = ["float", "int", "parameter", "system-mission-time"];

/** Units convert nothing. These are the ones in which it matters whether they go with the mission time's. */
const TIME_UNITS: Readonly<Record<string, string>> = {
  hours: "hours",
  "hours-1": "hours",
  years: "years",
  "years-1": "years",
  fit: "fit",
};

interface Unit {
  readonly unit: string;
  readonly parameter?: string;
}

interface Doubt extends Culprit {
  readonly message: string;
}

export function decimalValue(text: string): Value {
  const operand = { kind: "number", decimal: text.replace(/^[+-]/, "") } as const;
  return { text: text.replace(/^\+/, ""), expression: text.startsWith("-") ? { kind: "negate", operand } : operand };
}

/** Tools write 0.02 as 2.000000e-002, which is of no use as a label. */
function withoutPadding(decimal: string): string {
  const isPadded = /000e/i.test(decimal) && decimal.length <= MOST_EXACT_DIGITS;
  return isPadded ? String(Number(decimal)) : decimal;
}

/** The formulas that are the distribution of a lifetime become that lifetime, which all engines know. */
export function lifetimeOf(formula: Formula): Lifetime<Value> {
  if (formula.kind === "value") return { kind: "probability", probability: formula.value };
  if (formula.kind === "call" && formula.operands.at(-1)?.kind === "time") {
    const [first, shape, delay] = formula.operands.map((operand) => operand.kind === "value" && operand.value);
    if (formula.operator === "exponential" && first) return { kind: "exponential", rate: first };
    if (formula.operator === "Weibull" && first && shape && delay && Number(delay.text) === 0) {
      return { kind: "weibull", shape, scale: first };
    }
  }
  return { kind: "formula", formula };
}

/** Reads expressions, and works out at once whatever does not depend on time. A mistake gives undefined. */
export class ExpressionReader {
  private readonly text: string;
  private readonly definitions: Definitions;
  private readonly findings: Findings;
  private readonly parameters = new Map<Definition, Formula | undefined | "open">();
  private readonly terms = new Map<Formula, number>();
  /** Of the parameters and mission times that state one. */
  private readonly units = new Map<Formula, Unit>();
  private readonly deviates: Doubt[] = [];
  private readonly wrongUnits = new Map<Unit, Doubt>();
  /** The event or the parameter that is being read. */
  private owner = "";
  private depth = 0;

  constructor(text: string, definitions: Definitions, findings: Findings) {
    this.text = text;
    this.definitions = definitions;
    this.findings = findings;
  }

  /** The one expression in the definition of an event or a parameter. */
  readContent({ name, element, scope }: Definition): Formula | undefined {
    const [expression, extra] = this.findings.contentOf(element);
    if (extra) return this.findings.refuse(`"${name}" has more than one expression`, tagRange(extra));
    if (expression) {
      const outer = this.owner;
      this.owner = name;
      const formula = this.read(expression, scope);
      this.owner = outer;
      return formula;
    }
    return this.findings.refuse(
      `"${name}" has no value; give it one, such as <float value="0.01"/>`,
      tagRange(element),
    );
  }

  readParameter(definition: Definition): Formula | undefined {
    const known = this.parameters.get(definition);
    if (known === "open") {
      return this.findings.refuse(
        `the parameter "${definition.name}" is defined in a cycle`,
        rangeOf(definition.written),
      );
    }
    if (this.parameters.has(definition)) return known;
    this.parameters.set(definition, "open");
    const formula = this.withUnit(this.readContent(definition), definition.element, definition.name);
    this.parameters.set(definition, formula);
    return formula;
  }

  /** Warns of what was read in a way that its author may not expect. */
  reportDoubts(): void {
    const warn = (doubts: readonly Doubt[]): Diagnostic[] => warnAbout(doubts, (_, { message }) => message);
    for (const warning of warn([...this.wrongUnits.values()])) this.findings.report(warning);
    for (const warning of warn(this.deviates)) this.findings.report({ ...warning, code: "mean-taken" });
  }

  private withUnit(formula: Formula | undefined, element: XmlElement, parameter?: string): Formula | undefined {
    const unit = attributeOf(element, "unit")?.value;
    if (!formula || unit === undefined) return formula;
    const own = { ...formula };
    this.terms.set(own, this.terms.get(formula) ?? 1);
    this.units.set(own, { unit, parameter });
    return own;
  }

  private checkUnits(operands: readonly Formula[], call: XmlElement): void {
    const time = operands.find(({ kind }) => kind === "time");
    if (!time) return;
    const timeUnit = this.units.get(time)?.unit ?? "hours";
    for (const stated of operands.flatMap((operand) => this.units.get(operand) ?? [])) {
      const { unit, parameter } = stated;
      if (
        !parameter ||
        !Object.hasOwn(TIME_UNITS, unit) ||
        TIME_UNITS[unit] === timeUnit ||
        this.wrongUnits.has(stated)
      )
        continue;
      const message = `"${parameter}" is in ${unit}, but "${this.owner}" uses it with the mission time, which is in ${timeUnit}; units convert nothing`;
      this.wrongUnits.set(stated, { name: this.owner, range: tagRange(call), message });
    }
  }

  private read(element: XmlElement, scope: Scope): Formula | undefined {
    if (this.depth >= MAX_XML_DEPTH) {
      return this.findings.refuse(`nesting limit: expressions lie more than ${MAX_XML_DEPTH} deep`, tagRange(element));
    }
    this.depth++;
    const formula = LEAF_TAGS.includes(element.tag) ? this.readLeaf(element, scope) : this.readCall(element, scope);
    this.depth--;
    return formula;
  }

  private readLeaf(element: XmlElement, scope: Scope): Formula | undefined {
    const { findings, definitions } = this;
    for (const child of findings.contentOf(element)) findings.refuseTag(child, `in <${element.tag}>`, []);
    if (element.tag === "system-mission-time") return this.withUnit({ kind: "time" }, element);
    if (element.tag !== "parameter") return this.readNumber(element);
    const written = findings.required(element, "name");
    if (!written) return undefined;
    const definition = definitions.parameters.find(written.value, scope);
    if (!definition) {
      const hint = findings.isIncomplete ? "" : didYouMean(written.value, definitions.parameters.definitions.keys());
      return findings.refuse(`the parameter "${written.value}" is not defined${hint}`, withQuotes(written));
    }
    findings.names.push({ name: definition.name, range: withQuotes(written), isParameter: true });
    const [wanted, unit] = [element, definition.element].map((one) => attributeOf(one, "unit")?.value);
    if (wanted !== undefined && unit !== undefined && wanted !== unit) {
      const message = `"${definition.name}" is in ${unit}, but "${this.owner}" takes it as ${wanted}; units convert nothing`;
      this.wrongUnits.set({ unit }, { name: this.owner, range: tagRange(element), message });
    }
    return this.readParameter(definition);
  }

  private readNumber(element: XmlElement): Formula | undefined {
    const { findings, text } = this;
    const written = findings.required(element, "value");
    if (!written) return undefined;
    const decimal = written.value.trim();
    if (DECIMAL.test(decimal) && Number.isFinite(Number(decimal)))
      return { kind: "value", value: decimalValue(withoutPadding(decimal)) };
    findings.isIncomplete = true;
    const range = rangeOf(written);
    const stray = text.slice(range.start, range.end).split("").findIndex(isLookalike);
    const pointed = decimal.replace(",", ".");
    if (stray >= 0) findings.report(strayCharacter(text, range.start + stray));
    else if (!DECIMAL.test(pointed) || pointed === decimal) findings.refuse(`"${decimal}" is not a number`, range);
    else {
      const fix = { title: `Change to ${pointed}`, edits: [{ range, text: pointed }] };
      findings.report({ severity: "error", message: `"${decimal}" has a decimal comma; write ${pointed}`, range, fix });
    }
    return undefined;
  }

  private readCall(element: XmlElement, scope: Scope): Formula | undefined {
    const { findings } = this;
    const { tag } = element;
    const operator = OPERATORS.get(tag);
    if (!operator) return findings.refuseTag(element, "as an expression", [...OPERATORS.keys(), ...LEAF_TAGS]);
    const operands = findings.contentOf(element).map((child) => this.read(child, scope));
    const [fewest, most] = operator.arity;
    if (operands.length < fewest || operands.length > most) {
      const wanted = fewest === most ? fewest : `${fewest} or ${Number.isFinite(most) ? most : "more"}`;
      return findings.refuse(
        `<${tag}> is supported with ${wanted} arguments, not ${operands.length}`,
        tagRange(element),
      );
    }
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    this.checkUnits(operands, element);
    if (tag.endsWith("-deviate")) {
      const message = `the <${tag}> in "${this.owner}" is replaced by its mean, so results are point values that leave its uncertainty out`;
      this.deviates.push({ name: this.owner, range: tagRange(element), message });
    }
    if (operands.every((operand) => operand.kind === "value")) {
      const number = operator.apply(operands.map(({ value }) => Number(value.text)));
      if (!Number.isFinite(number)) return findings.refuse(`<${tag}> gives ${number}`, tagRange(element));
      // Without the last digit, which is noise: 0.1 times 3 shows as 0.3.
      return { kind: "value", value: decimalValue(String(Number(number.toPrecision(15)))) };
    }
    const call: Formula = { kind: "call", operator: tag, operands };
    const terms = operands.reduce((sum, operand) => sum + (this.terms.get(operand) ?? 1), 1);
    this.terms.set(call, terms);
    if (terms <= MAX_TERMS) return call;
    return findings.refuse(`size limit: a formula in the mission time has over ${MAX_TERMS} terms`, tagRange(element));
  }
}
