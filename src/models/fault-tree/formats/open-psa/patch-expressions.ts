import { plural } from "../../../../core/format.ts";
import type { ProbabilityFormula, Value } from "../../model/tree.ts";
import type { Definition, Scope } from "./definitions.ts";
import { contentOf } from "./findings.ts";
import type { OpenPsaDocument } from "./read.ts";
import { decimalOf, expressionLines } from "./write-expressions.ts";
import { attributeOf, type XmlElement } from "./xml.ts";
import type { XmlEdits } from "./xml-edits.ts";

export type Formula = ProbabilityFormula<Value>;

const PLAIN_TAGS = ["float", "int", "system-mission-time"];

export function isSameFormula(first: Formula, second: Formula): boolean {
  return expressionLines(first).join() === expressionLines(second).join();
}

/**
 * Changes the values of one event or parameter. A number that takes the place of a parameter which nothing else uses
 * goes into that parameter, and what is replaced is told.
 */
export class ExpressionPatcher {
  private readonly xml: XmlEdits;
  private readonly document: OpenPsaDocument;
  private readonly event: string;
  private readonly notes: string[];

  constructor(xml: XmlEdits, document: OpenPsaDocument, event: string, notes: string[]) {
    this.xml = xml;
    this.document = document;
    this.event = event;
    this.notes = notes;
  }

  patch(element: XmlElement, scope: Scope, old: Formula, formula: Formula): void {
    if (isSameFormula(old, formula)) return;
    const children = contentOf(element);
    const parameter = this.parameterOf(element, scope);
    const isSameCall = formula.kind === "call" && element.tag === formula.operator;
    const decimal = formula.kind === "value" ? decimalOf(formula.value) : undefined;
    if (element.tag === "float" && decimal !== undefined) {
      this.xml.setAttribute(element, "value", decimal);
    } else if (isSameCall && old.kind === "call" && children.length === formula.operands.length) {
      for (const [i, child] of children.entries()) this.patch(child, scope, old.operands[i], formula.operands[i]);
    } else if (
      parameter &&
      this.usesOf(parameter) === 1 &&
      old.kind === formula.kind &&
      (formula.kind === "call" || decimal !== undefined)
    ) {
      this.notes.push(`changed the parameter ${parameter.name}, which only ${this.event} uses`);
      this.patch(contentOf(parameter.element)[0], parameter.scope, old, formula);
    } else {
      this.xml.replace(element, expressionLines(formula));
      this.tellOfLoss(element, scope, old);
    }
  }

  private tellOfLoss(element: XmlElement, scope: Scope, old: Formula): void {
    const parameter = this.parameterOf(element, scope);
    if (parameter) {
      const others = this.usesOf(parameter) - 1;
      const rest = others > 0 ? `, which keeps its value in ${plural(others, "other place")}` : "";
      this.notes.push(`detached ${this.event} from the parameter ${parameter.name}${rest}`);
    } else if (old.kind === "call") {
      for (const [i, child] of contentOf(element).entries()) this.tellOfLoss(child, scope, old.operands[i] ?? old);
    } else if (!PLAIN_TAGS.includes(element.tag)) {
      this.notes.push(`replaced the expression <${element.tag}> of ${this.event} by a plain value`);
    }
  }

  private parameterOf(element: XmlElement, scope: Scope): Definition | undefined {
    const { parameters } = this.document.definitions;
    const written = element.tag === "parameter" ? attributeOf(element, "name")?.value : undefined;
    return written === undefined ? undefined : parameters.find(written, scope);
  }

  private usesOf({ name }: Definition): number {
    return this.document.names.filter((use) => use.isParameter && !use.isDefinition && use.name === name).length;
  }
}
