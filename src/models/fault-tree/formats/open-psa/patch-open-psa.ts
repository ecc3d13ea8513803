import type { TextEdit } from "../../../../core/source/edits.ts";
import { writePositions } from "../../../../core/text/layout-comment.ts";
import { houseState } from "../../model/house.ts";
import { isConstantName } from "../../model/risk.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type { BasicEvent, DraftElement, Gate, Notes, TreeDraft } from "../../model/tree.ts";
import type { RewriteOptions } from "../format.ts";
import type { Definition, Scope } from "./definitions.ts";
import { contentOf } from "./findings.ts";
import { GATE_TAGS } from "./formulas.ts";
import { attributesLines, labelLines, modelAttributeLines, readModelNotes } from "./notes.ts";
import { ExpressionPatcher, type Formula } from "./patch-expressions.ts";
import { patchOthers } from "./patch-others.ts";
import { PatchWriter } from "./patch-writer.ts";
import { type OpenPsaDocument, readOpenPsa, unmentionedGates } from "./read.ts";
import { connectiveOf, enclose, formulaOf, isTopEvident, type Spell, tagOf, topAttributeLine } from "./write.ts";
import { attributeOf, type XmlElement } from "./xml.ts";
import { XmlEdits } from "./xml-edits.ts";

/** Comments, parameters and components stay as they are, and labels and attributes unless they change. */
export function patchOpenPsa(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[] {
  const document = readOpenPsa(text);
  const edits = new Rewriter(new XmlEdits(text), document, wanted, options).rewrite();
  const { renamed } = options.effects;
  const positions = new Map([...options.positions].map(([name, point]) => [renamed.get(name) ?? name, point]));
  const hasMoved = JSON.stringify([...document.positions]) !== JSON.stringify([...positions]);
  return [...edits, ...(hasMoved ? writePositions(text, positions, "xml") : [])];
}

class Rewriter {
  private readonly xml: XmlEdits;
  private readonly document: OpenPsaDocument;
  private readonly wanted: TreeDraft;
  private readonly options: Required<RewriteOptions>;
  private readonly writer: PatchWriter;
  /** The definitions that stay, by their new names. */
  private readonly kept = new Map<string, Definition>();
  /** The definitions that are copied, by the names of the copies. */
  private readonly copies = new Map<string, Definition>();
  /** What goes at the end of the definition under way. An empty tag can be opened only once. */
  private appended: string[] = [];

  constructor(xml: XmlEdits, document: OpenPsaDocument, wanted: TreeDraft, options: Required<RewriteOptions>) {
    this.xml = xml;
    this.document = document;
    this.wanted = wanted;
    this.options = options;
    const { definitions } = document.definitions.events;
    this.writer = new PatchWriter(wanted, new Set([...options.renamed.values(), ...definitions.keys()]));
    for (const definition of definitions.values()) {
      const name = this.newName(definition.name);
      if (definition.group) continue;
      const role = definition.element.tag === "define-gate" ? "gate" : "event";
      if (role === "gate") this.keepComments(name, definition.element);
      if (this.writer.elements.get(name)?.role === role && !this.kept.has(name) && !this.writer.implied.has(name))
        this.kept.set(name, definition);
      else xml.remove(definition.element);
    }
  }

  rewrite(): TextEdit[] {
    const { wanted, writer, options } = this;
    const before = new Map(this.document.draft.elements.map((element) => [element.name, element]));
    for (const [name, original] of options.copied) this.copy(name, original);
    for (const [name, definition] of this.kept) {
      const [old, element] = [before.get(definition.name), writer.elements.get(name)] as DraftElement[];
      const tag = `define-${tagOf(element)}`;
      this.appended = [];
      this.rename(definition, name);
      this.xml.setTag(definition.element, tag);
      this.patchNotes(definition.element, old, element);
      if (element.role === "event") this.patchEvent(definition, old as BasicEvent, element);
      else this.patchGate(definition, element as Gate<string>);
      this.xml.append({ ...definition.element, tag }, this.appended);
    }
    this.addToModel(this.document.root as XmlElement);
    for (const [old, name] of writer.renumbered(wanted)) options.effects.renamed.set(old, name);
    const [heir] = wanted.top === undefined ? unmentionedGates(wanted.elements) : [];
    if (heir) options.effects.notes.push(`the top is now ${heir.name}, the first gate that nothing uses`);
    return this.xml.edits;
  }

  private keepComments(gate: string, formula: XmlElement): void {
    for (const child of contentOf(formula)) {
      const isInput = this.document.meanings.has(child);
      const comment = isInput && this.xml.commentAfter(child);
      if (comment) this.writer.keepComment(gate, this.meaningOf(child), comment);
      this.keepComments(isInput ? this.meaningOf(child) : gate, child);
    }
  }

  /** Beside its original, and as private as that. An event is copied word for word, to follow the same parameters. */
  private copy(name: string, original: string): void {
    const [definition, element] = [this.kept.get(original), this.writer.elements.get(name)];
    if (!definition || !element || this.writer.nested.has(name)) return;
    const prefix = prefixOf(definition);
    if (!name.startsWith(prefix)) return;
    const written = name.slice(prefix.length);
    if (element.role === "event") this.xml.copy(definition.element, definition.written, written);
    else {
      const role = attributeOf(definition.element, "role")?.value;
      const lines = this.writer.definitionLines(element, this.spellIn(definition.scope), written, role);
      this.xml.insertAfter(definition.element, lines);
    }
    this.copies.set(name, definition);
  }

  private patchNotes(definition: XmlElement, old: Notes, notes: Notes): void {
    const [label, attributes] = ["label", "attributes"].map((tag) =>
      definition.children.find((one) => one.tag === tag),
    );
    const [content] = contentOf(definition);
    const patch = (present: XmlElement | undefined, linesOf: typeof labelLines, next: XmlElement | undefined): void => {
      const lines = linesOf(notes);
      if (lines.join() === linesOf(old).join()) return;
      if (present && lines.length === 0) this.xml.remove(present);
      else if (present) this.xml.replace(present, lines);
      else if (next) this.xml.insertBefore(next, lines);
      else this.appended.push(...lines);
    };
    const losesAttributes = old.attributes?.length && !notes.attributes?.length;
    patch(label, labelLines, losesAttributes ? content : (attributes ?? content));
    patch(attributes, attributesLines, content);
  }

  private newName(name: string): string {
    return this.options.renamed.get(name) ?? name;
  }

  /** A private element stays so as long as its name begins with its component. */
  private rename(definition: Definition, newName: string): void {
    const [{ element }, prefix] = [definition, prefixOf(definition)];
    const staysWithin = newName.startsWith(prefix) && newName !== prefix;
    if (!staysWithin) {
      this.xml.setAttribute(element, "role", "public");
      this.options.effects.notes.push(`made ${newName} public, as its name no longer starts with "${prefix}"`);
    }
    this.xml.setAttribute(element, "name", staysWithin ? newName.slice(prefix.length) : newName);
  }

  private patchEvent({ element, scope }: Definition, before: BasicEvent, after: BasicEvent): void {
    if (isHouseEvent(before) || isHouseEvent(after)) {
      const isSame = houseState(before) === houseState(after);
      if (!isSame) this.setContent(element, this.writer.contentLines(after, this.spellIn(scope)));
      return;
    }
    const [old, formula] = [formulaOf(before.lifetime) as Formula, formulaOf(after.lifetime) as Formula];
    const patcher = new ExpressionPatcher(this.xml, this.document, after.name, this.options.effects.notes);
    const [content] = contentOf(element);
    if (content) patcher.patch(content, scope, old, formula);
    else this.setContent(element, this.writer.contentLines(after, this.spellIn(scope)));
  }

  private setContent(element: XmlElement, lines: readonly string[]): void {
    const [content] = contentOf(element);
    if (content) this.xml.replace(content, lines);
    else this.appended = [...this.appended, ...lines];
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
    const { kind, threshold = 1, most = gate.inputs.length } = gate;
    this.xml.setAttribute(formula, "min", kind === "vote" || kind === "cardinality" ? String(threshold) : undefined);
    this.xml.setAttribute(formula, "max", kind === "cardinality" ? String(most) : undefined);
    const linesOf = (inputs: readonly string[]): string[] =>
      this.writer.inputLinesOf(gate.name, inputs, this.spellIn(scope));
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
    if (isConstantName(name)) return;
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
      this.writer.spell(name)[0],
      (this.lookUp(name, scope) ?? name) === name ? name : `${scope.path[0]}.${name}`,
    ];
  }

  /** New gates go into the first fault tree, and new events to the others that lie outside components. */
  private addToModel(root: XmlElement): void {
    const { xml, writer } = this;
    const tree = root.children.find(({ tag }) => tag === "define-fault-tree");
    const treeName = (tree && attributeOf(tree, "name")?.value) ?? "FaultTree";
    const scope: Scope = { path: [treeName], prefixes: [`${treeName}.`, ""], isPrivate: false };
    const added = this.wanted.elements.filter(
      ({ name }) => ![this.kept, this.copies, writer.nested, writer.implied].some((set) => set.has(name)),
    );
    const linesOf = (role: DraftElement["role"]): string[] =>
      added.flatMap((element) => (element.role === role ? writer.definitionLines(element, this.spellIn(scope)) : []));
    const data = root.children.findLast(({ tag }) => tag === "model-data");
    const others = patchOthers(xml, this.document, this.wanted, this.options);
    const forData = [...linesOf("event"), ...others.parameters];
    if (data) xml.append(data, forData);
    const forTree = [...linesOf("gate"), ...(data ? [] : forData)];
    if (tree) xml.append(tree, forTree);
    const newTree = tree || forTree.length === 0 ? [] : enclose("define-fault-tree", ` name="${treeName}"`, forTree);
    xml.append(root, [...this.patchHeader(root), ...newTree, ...others.definitions]);
  }

  /** The model's label and attributes. Returns the lines that could go nowhere but at the end of the model. */
  private patchHeader(root: XmlElement): string[] {
    const { xml, wanted, document } = this;
    const [label, attributes] = ["label", "attributes"].map((tag) => root.children.find((one) => one.tag === tag));
    const [before, after] = [document.draft, wanted].map(({ about }) => modelAttributeLines(about));
    const isRewritten = before.join() !== after.join();
    const entries = isRewritten ? readModelNotes(root).accepted : [];
    const gone = attributes?.children.filter((child) => entries.some(({ element }) => element === child)) ?? [];
    const added = isRewritten ? after : [];

    const mark = attributes?.children.find((child) => child.attributes.some((one) => one === document.topAttribute));
    const isUnchanged = document.draft.top === wanted.top && !isTopEvident(document.draft) && this.keepsAllGates();
    if (!mark && !isTopEvident(wanted) && !isUnchanged) added.push(topAttributeLine(wanted.top as string));
    else if (mark && !isTopEvident(wanted)) xml.setAttribute(mark, "value", wanted.top);
    else if (mark && (!isTopEvident(document.draft) || document.draft.top !== wanted.top)) gone.push(mark);

    const isEmptied = gone.length > 0 && gone.length === attributes?.children.length && added.length === 0;
    for (const element of isEmptied ? [attributes] : gone) xml.remove(element);
    if (attributes) xml.append(attributes, added);

    const isRetitled = document.draft.about?.title !== wanted.about?.title;
    const title = isRetitled ? labelLines({ description: wanted.about?.title }) : [];
    if (label && title.length > 0) xml.replace(label, title);
    else if (label && isRetitled) xml.remove(label);
    const lines = [
      ...(label ? [] : title),
      ...(attributes || added.length === 0 ? [] : enclose("attributes", "", added)),
    ];
    const next = (isEmptied ? undefined : attributes) ?? contentOf(root)[0];
    if (next) xml.insertBefore(next, lines);
    return next ? [] : lines;
  }

  private keepsAllGates(): boolean {
    const outline = ({ elements }: TreeDraft): string =>
      JSON.stringify(
        elements.map((element) => (element.role === "event" ? element.name : [element.name, element.inputs])),
      );
    return outline(this.document.draft) === outline(this.wanted);
  }
}

/** What a private name has before the name that is written. */
function prefixOf({ name, written }: Definition): string {
  return name.slice(0, name.length - written.value.length);
}
