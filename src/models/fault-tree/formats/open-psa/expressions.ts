import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { rangeOf } from "../../../../core/source/range.ts";
import { isLookalike, strayCharacter } from "../../../../core/text/stray-characters.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { type Culprit, warnAbout } from "../../model/culprit.ts";
import { DEVIATES } from "../../model/deviates.ts";
import { DEFINED, isChoice, OPERATORS, testName } from "../../model/formula.ts";
import type { ProbabilityFormula, TreeDraft, Value } from "../../model/tree.ts";
import { called, parameterValue } from "../../model/values/arithmetic.ts";
import { declare } from "../../model/values/defaults.ts";
import { defaultBindings, evaluate } from "../../model/values/evaluate.ts";
import type { Definition, Definitions, Scope } from "./definitions.ts";
import { contentOf, type Findings, withQuotes } from "./findings.ts";
import { attributeOf, MAX_XML_DEPTH, tagRange, type XmlElement } from "./xml.ts";

type Formula = ProbabilityFormula<Value>;

/** Parameters that depend on time are put in where they are used, so a short file can stand for a huge formula. */
const MAX_TERMS = 500;
const MOST_EXACT_DIGITS = 15;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
const LEAF_TAGS = ["float", "int", "bool", "parameter", "system-mission-time"];
/** Their operands come in pairs, each in an element of this tag. */
export const PAIR_TAGS: Readonly<Record<string, string | undefined>> = { switch: "case", histogram: "bin" };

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

function isMissionTime(formula: Formula): boolean {
  return (
    formula.kind === "time" ||
    (formula.kind === "call" && formula.operator === DEFINED && isMissionTime(formula.operands[0]))
  );
}

/** Reads expressions, and works out at once what has only numbers. A mistake gives undefined. */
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
  /** How many conditions lie around what is being read. What is not chosen may be illegal. */
  private conditions = 0;
  private readonly defaults = new Map<Definition, Value>();
  /** The values that are no plain numbers. */
  private readonly open = new Set<Value>();
  private readonly deviateCounts = new Map<string, number>();

  constructor(text: string, definitions: Definitions, findings: Findings) {
    this.text = text;
    this.definitions = definitions;
    this.findings = findings;
  }

  /** The one expression in the definition of an event or a parameter. */
  readContent({ name, element, scope }: Pick<Definition, "name" | "element" | "scope">): Formula | undefined {
    const [expression, extra] = this.findings.contentOf(element);
    if (extra) return this.findings.refuse(`"${name}" has more than one expression`, tagRange(extra));
    if (expression) return this.readIn(name, expression, scope);
    return this.findings.refuse(
      `"${name}" has no value; give it one, such as <float value="0.01"/>`,
      tagRange(element),
    );
  }

  readIn(owner: string, expression: XmlElement, scope: Scope): Formula | undefined {
    const outer = this.owner;
    this.owner = owner;
    const formula = this.read(expression, scope);
    this.owner = outer;
    return formula;
  }

  /** The parameters that have been read: those that are values, and the names of the others. */
  declared(): Pick<TreeDraft, "parameters" | "defaults"> & { inlined: string[] } {
    const all = [...this.definitions.parameters.definitions.values()];
    const fields = declare(
      all.flatMap((one) => (this.defaults.has(one) ? [[one.name, this.defaults.get(one)] as const] : [])),
    );
    defaultBindings(fields.defaults, undefined, (name, message) => {
      const { element } = this.definitions.parameters.definitions.get(name) as Definition;
      this.findings.report({ severity: "error", message, range: tagRange(element) });
    });
    return { ...fields, inlined: all.flatMap((one) => (this.defaults.has(one) ? [] : one.name)) };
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
    const formula = this.withUnit(this.mentionOf(definition), definition.element, definition.name);
    this.parameters.set(definition, formula);
    return formula;
  }

  private mentionOf(definition: Definition): Formula | undefined {
    const { name } = definition;
    const content = this.readContent(definition);
    if (!content) return undefined;
    if (content.kind !== "value") {
      const marked: Formula = { kind: "call", operator: DEFINED, name, operands: [content] };
      this.terms.set(marked, (this.terms.get(content) ?? 1) + 1);
      return marked;
    }
    this.defaults.set(definition, content.value);
    const value = parameterValue(name);
    this.open.add(value);
    return { kind: "value", value };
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
    const time = operands.find(isMissionTime);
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
    if (element.tag === "bool") return { kind: "value", value: decimalValue(findings.truthOf(element) ? "1" : "0") };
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
    if (!operator || operator.isInternal) {
      const tags = [...OPERATORS].flatMap(([known, { isInternal }]) => (isInternal ? [] : known));
      return findings.refuseTag(element, "as an expression", [...tags, ...LEAF_TAGS]);
    }
    this.conditions += Number(isChoice(tag));
    const operands = this.operandsOf(element)?.map((child) => this.read(child, scope));
    this.conditions -= Number(isChoice(tag));
    if (!operands) return undefined;
    const [fewest, most] = operator.arity;
    const counts = operator.signatures?.map(({ length }) => length);
    if (counts ? !counts.includes(operands.length) : operands.length < fewest || operands.length > most) {
      const range = fewest === most ? fewest : `${fewest} or ${Number.isFinite(most) ? most : "more"}`;
      const message = `<${tag}> is supported with ${counts?.join(" or ") ?? range} arguments, not ${operands.length}`;
      return findings.refuse(message, tagRange(element));
    }
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    this.checkUnits(operands, element);
    if (tag.startsWith("test-")) return this.readTest(element);
    const name = DEVIATES.has(tag) ? this.nameDeviate(element) : undefined;
    if (operands.every((operand) => operand.kind === "value")) {
      const values = operands.map(({ value }) => value);
      const value = this.folded(called(tag, values, name), !name && !values.some((one) => this.open.has(one)), element);
      return value && { kind: "value", value };
    }
    const call: Formula = { kind: "call", operator: tag, operands, ...(name && { name }) };
    const terms = operands.reduce((sum, operand) => sum + (this.terms.get(operand) ?? 1), 1);
    this.terms.set(call, terms);
    if (terms <= MAX_TERMS) return call;
    return findings.refuse(`size limit: a formula in the mission time has over ${MAX_TERMS} terms`, tagRange(element));
  }

  /** A `switch` has its pairs first, and a `histogram` last. */
  private operandsOf(element: XmlElement): XmlElement[] | undefined {
    const children = this.findings.contentOf(element);
    const pair = PAIR_TAGS[element.tag];
    if (!pair) return children;
    const lone = pair === "case" ? children.length - 1 : 0;
    const wrong = children.find(
      (child, place) => (child.tag === pair) === (place === lone) || (place !== lone && contentOf(child).length !== 2),
    );
    if (!wrong) return children.flatMap((child, place) => (place === lone ? child : this.findings.contentOf(child)));
    const shape =
      pair === "case"
        ? "<case>s of a condition and a value, then a value"
        : "a lower bound, then <bin>s of a bound and a weight";
    return this.findings.refuse(`<${element.tag}> takes ${shape}`, tagRange(wrong));
  }

  private readTest(element: XmlElement): Formula | undefined {
    const subject = this.findings.required(element, "name")?.value;
    const state = element.tag === "test-functional-event" ? this.findings.required(element, "state")?.value : undefined;
    return { kind: "call", operator: element.tag, operands: [], name: testName(subject ?? "", state) };
  }

  /** After the parameter or the event that holds it. */
  private nameDeviate(element: XmlElement): string {
    const { owner } = this;
    const message = `the <${element.tag}> in "${owner}" is replaced by its mean, so results are point values that leave its uncertainty out`;
    this.deviates.push({ name: owner, range: tagRange(element), message });
    const count = (this.deviateCounts.get(owner) ?? 0) + 1;
    this.deviateCounts.set(owner, count);
    return count === 1 ? owner : `${owner} (${count})`;
  }

  private folded(value: Value, isNumeric: boolean, element: XmlElement): Value | undefined {
    try {
      if (isNumeric) return decimalValue(String(evaluate(value)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause = error.code === "division-by-zero" ? `<${element.tag}> with a division by zero` : error.message;
      if (this.conditions === 0) return this.findings.refuse(`"${this.owner}" has ${cause}`, tagRange(element));
    }
    this.open.add(value);
    return value;
  }
}
