import type { TextEdit } from "../../../../core/source/edits.ts";
import { writePositions } from "../../../../core/text/layout-comment.ts";
import type { BasicEvent, DraftElement, Gate, ProbabilityFormula, TreeDraft, Value } from "../../model/tree.ts";
import type { RewriteOptions } from "../format.ts";
import type { Definition, Scope } from "./definitions.ts";
import { contentOf } from "./findings.ts";
import { GATE_TAGS, type OpenPsaDocument, readOpenPsa } from "./read.ts";
import {
  connectiveOf,
  decimalOf,
  ElementWriter,
  enclose,
  expressionLines,
  formulaOf,
  isTopEvident,
  type Spell,
  topAttributeLine,
} from "./write.ts";
import { attributeOf, type XmlElement } from "./xml.ts";
import { XmlEdits } from "./xml-edits.ts";

type Formula = ProbabilityFormula<Value>;

/** Labels, attributes, comments, parameters and components stay as they are. */
export function patchOpenPsa(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[] {
  const document = readOpenPsa(text);
  const rewriter = new Rewriter(new XmlEdits(text), document, wanted, options.renamed);
  const hasMoved = JSON.stringify([...document.positions]) !== JSON.stringify([...options.positions]);
  return [...rewriter.rewrite(), ...(hasMoved ? writePositions(text, options.positions, "xml") : [])];
}

class Rewriter {
  private readonly xml: XmlEdits;
  private readonly document: OpenPsaDocument;
  private readonly wanted: TreeDraft;
  private readonly renamed: ReadonlyMap<string, string>;
  private readonly writer: ElementWriter;
  /** The definitions that stay, by their new names. */
  private readonly kept = new Map<string, Definition>();

  constructor(xml: XmlEdits, document: OpenPsaDocument, wanted: TreeDraft, renamed: ReadonlyMap<string, string>) {
    this.xml = xml;
    this.document = document;
    this.wanted = wanted;
    this.renamed = renamed;
    const { definitions } = document.definitions.events;
    this.writer = new ElementWriter(wanted, new Set([...renamed.values(), ...definitions.keys()]));
    for (const definition of definitions.values()) {
      const name = this.newName(definition.name);
      const role = definition.element.tag === "define-gate" ? "gate" : "event";
      if (this.writer.elements.get(name)?.role === role && !this.kept.has(name)) this.kept.set(name, definition);
      else xml.remove(definition.element);
    }
  }

  rewrite(): TextEdit[] {
    const before = new Map(this.document.draft.elements.map((element) => [element.name, element]));
    for (const [name, definition] of this.kept) {
      const element = this.writer.elements.get(name) as DraftElement;
      this.rename(definition, name);
      if (element.role === "event") this.patchEvent(definition, before.get(definition.name) as BasicEvent, element);
      else this.patchGate(definition, element as Gate<string>);
    }
    this.addToModel(this.document.root as XmlElement);
    return this.xml.edits;
  }

  private newName(name: string): string {
    return this.renamed.get(name) ?? name;
  }

  /** A private element stays so as long as its name begins with its component. */
  private rename({ name, written, element }: Definition, newName: string): void {
    const prefix = name.slice(0, name.length - written.value.length);
    const staysWithin = newName.startsWith(prefix) && newName !== prefix;
    if (!staysWithin) this.xml.setAttribute(element, "role", "public");
    this.xml.setAttribute(element, "name", staysWithin ? newName.slice(prefix.length) : newName);
  }

  private isHouseEvent(name: string): boolean {
    const element = this.writer.elements.get(name);
    if (this.kept.get(name)?.element.tag !== "define-house-event" || element?.role !== "event") return false;
    return element.lifetime.kind === "probability" && /^[01]$/.test(element.lifetime.probability.text);
  }

  private patchEvent({ element }: Definition, before: BasicEvent, after: BasicEvent): void {
    const [old, formula] = [formulaOf(before.lifetime) as Formula, formulaOf(after.lifetime) as Formula];
    const [content] = contentOf(element);
    if (element.tag === "define-basic-event") this.patchExpression(content, old, formula);
    else if (!this.isHouseEvent(after.name)) {
      this.xml.setTag(element, "define-basic-event");
      this.setContent(element, expressionLines(formula), "define-basic-event");
    } else if (!isSame(old, formula)) {
      this.setContent(element, [`<constant value="${formula.kind === "value" && formula.value.text === "1"}"/>`]);
    }
  }

  private setContent(element: XmlElement, lines: readonly string[], tag = element.tag): void {
    const [content] = contentOf(element);
    if (content) this.xml.replace(content, lines);
    else this.xml.append({ ...element, tag }, lines);
  }

  private patchExpression(element: XmlElement, old: Formula, formula: Formula): void {
    if (isSame(old, formula)) return;
    if (element.tag === "float" && formula.kind === "value") {
      this.xml.setAttribute(element, "value", decimalOf(formula.value));
      return;
    }
    const children = contentOf(element);
    const isSameCall = formula.kind === "call" && element.tag === formula.operator;
    if (isSameCall && old.kind === "call" && children.length === formula.operands.length) {
      for (const [i, child] of children.entries()) this.patchExpression(child, old.operands[i], formula.operands[i]);
    } else this.xml.replace(element, expressionLines(formula));
  }

  private patchGate({ element, scope }: Definition, gate: Gate<string>): void {
    const [content] = contentOf(element);
    const isAlias = gate.kind === "or" && gate.inputs.length === 1;
    if (content && GATE_TAGS.has(content.tag)) this.patchFormula(content, gate, scope);
    else if (content && isAlias && this.standsFor(content, gate.inputs[0])) this.patchInput(content, scope);
    else if (content || gate.kind !== "or" || gate.inputs.length > 0) {
      this.setContent(element, this.writer.contentLines(gate, this.spellIn(scope)));
    }
  }

  private patchFormula(formula: XmlElement, gate: Gate<string>, scope: Scope): void {
    const [tag] = connectiveOf(gate);
    this.xml.setTag(formula, tag);
    this.xml.setAttribute(formula, "min", gate.kind === "vote" ? String(gate.threshold) : undefined);
    const linesOf = (inputs: readonly string[]): string[] =>
      inputs.flatMap((input) => this.writer.inputLines(input, this.spellIn(scope)));
    let next = 0;
    for (const child of contentOf(formula)) {
      const place = gate.inputs.indexOf(this.meaningOf(child), next);
      if (place < 0 || !this.standsFor(child, gate.inputs[place])) {
        this.xml.remove(child);
        continue;
      }
      this.xml.insertBefore(child, linesOf(gate.inputs.slice(next, place)));
      this.patchInput(child, scope);
      next = place + 1;
    }
    this.xml.append({ ...formula, tag }, linesOf(gate.inputs.slice(next)));
  }

  private meaningOf(input: XmlElement): string {
    return this.newName(this.document.meanings.get(input) as string);
  }

  private standsFor(input: XmlElement, name: string): boolean {
    return this.meaningOf(input) === name && GATE_TAGS.has(input.tag) === this.writer.nested.has(name);
  }

  private patchInput(input: XmlElement, scope: Scope): void {
    const name = this.meaningOf(input);
    if (this.writer.nested.has(name)) {
      this.patchFormula(input, this.writer.elements.get(name) as Gate<string>, scope);
      return;
    }
    const [tag, written] = this.spellIn(scope)(name);
    if (input.tag !== "event" && tag !== "event") this.xml.setTag(input, tag);
    const present = attributeOf(input, "name")?.value as string;
    const isUnmoved = name === this.document.meanings.get(input) && this.kept.has(name);
    const stillMeansIt = (this.lookUp(present, scope) ?? (isUnmoved ? name : present)) === name;
    if (!stillMeansIt) this.xml.setAttribute(input, "name", written);
  }

  /** What a name will mean in a scope, leaving longer paths aside. */
  private lookUp(written: string, { prefixes }: Scope): string | undefined {
    return prefixes.map((prefix) => prefix + written).find((name) => this.writer.elements.has(name));
  }

  /** An outer name that a private one hides is written with its fault tree. */
  private spellIn(scope: Scope): Spell {
    return (name) => [
      this.isHouseEvent(name) ? "house-event" : this.writer.spell(name)[0],
      (this.lookUp(name, scope) ?? name) === name ? name : `${scope.path[0]}.${name}`,
    ];
  }

  /** New gates go into the first fault tree, and new events to the others that lie outside components. */
  private addToModel(root: XmlElement): void {
    const { xml, writer } = this;
    const tree = root.children.find(({ tag }) => tag === "define-fault-tree");
    const treeName = (tree && attributeOf(tree, "name")?.value) ?? "FaultTree";
    const scope: Scope = { path: [treeName], prefixes: [`${treeName}.`, ""], isPrivate: false };
    const added = this.wanted.elements.filter(({ name }) => !this.kept.has(name) && !writer.nested.has(name));
    const linesOf = (role: DraftElement["role"]): string[] =>
      added.flatMap((element) => (element.role === role ? writer.definitionLines(element, this.spellIn(scope)) : []));
    const data = root.children.findLast(({ tag }) => tag === "model-data");
    if (data) xml.append(data, linesOf("event"));
    const forTree = [...linesOf("gate"), ...(data ? [] : linesOf("event"))];
    if (tree) xml.append(tree, forTree);
    const newTree = tree || forTree.length === 0 ? [] : enclose("define-fault-tree", ` name="${treeName}"`, forTree);
    xml.append(root, [...this.markTop(root), ...newTree]);
  }

  /** Returns the lines that could go nowhere but at the end of the model. */
  private markTop(root: XmlElement): string[] {
    const { xml, wanted, document } = this;
    const attributes = root.children.find(({ tag }) => tag === "attributes");
    const mark = attributes?.children.find((child) => child.attributes.some((one) => one === document.topAttribute));
    const isUnchanged = document.draft.top === wanted.top && !isTopEvident(document.draft) && this.keepsAllGates();
    if (attributes && mark) {
      if (!isTopEvident(wanted)) xml.setAttribute(mark, "value", wanted.top);
      else if (!isTopEvident(document.draft) || document.draft.top !== wanted.top) {
        xml.remove(attributes.children.length === 1 ? attributes : mark);
      }
      return [];
    }
    if (isTopEvident(wanted) || isUnchanged) return [];
    const line = topAttributeLine(wanted.top as string);
    const [first] = contentOf(root);
    if (attributes) xml.append(attributes, [line]);
    else if (first) xml.insertBefore(first, enclose("attributes", "", [line]));
    else return enclose("attributes", "", [line]);
    return [];
  }

  private keepsAllGates(): boolean {
    const outline = ({ elements }: TreeDraft): string =>
      JSON.stringify(
        elements.map((element) => (element.role === "event" ? element.name : [element.name, element.inputs])),
      );
    return outline(this.document.draft) === outline(this.wanted);
  }
}

function isSame(first: Formula, second: Formula): boolean {
  return expressionLines(first).join() === expressionLines(second).join();
}
