import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { span } from "../../../../core/source/range.ts";
import type { Point } from "../../../../core/text/layout-comment.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import type { NameUse, TreeReading } from "../../model/reading.ts";
import type { DraftElement, Value } from "../../model/tree.ts";
import { checkDefault, declare } from "../../model/values/defaults.ts";
import { isParameterName } from "../../model/values/parse-value.ts";
import { type AboutEntry, readAbout } from "../about.ts";
import { isEventType, readElement, readEntries, readNotes } from "./elements.ts";
import { asObject, asText, Fields, wrong } from "./fields.ts";
import { type Json, type JsonMember, type JsonObject, member } from "./json.ts";
import { parseJson } from "./parse-json.ts";

/** An entry of `nodes` that is an element. */
export interface NodeSyntax {
  readonly id: string;
  readonly name: string;
  readonly node: JsonObject;
  readonly data: Fields;
}

export interface JsonReading extends TreeReading {
  readonly root?: JsonObject;
  /** In the order of the draft's elements, if there is no syntax error. */
  readonly nodes: readonly NodeSyntax[];
}

export function readStormJson(text: string): JsonReading {
  return new JsonReader(text).read();
}

class JsonReader {
  private readonly text: string;
  private readonly byId = new Map<string, NodeSyntax>();
  private readonly byName = new Map<string, NodeSyntax>();
  private readonly elements: DraftElement[] = [];
  private readonly parameters = new Map<string, Value | undefined>();
  private readonly positions = new Map<string, Point>();
  private readonly names: NameUse[] = [];
  private readonly errors: Diagnostic[] = [];
  private about = readAbout<AboutEntry>([]);
  private root?: JsonObject;
  private top?: string;

  constructor(text: string) {
    this.text = text;
  }

  read(): JsonReading {
    this.attempt(() => this.readRoot(asObject(parseJson(this.text), "a fault tree")));
    return {
      draft: { top: this.top, elements: this.elements, ...declare(this.parameters), ...this.about.fields },
      positions: this.positions,
      names: this.names,
      diagnostics: [...this.errors, ...this.about.warnings],
      hasSyntaxErrors: this.errors.length > 0,
      root: this.root,
      nodes: [...this.byId.values()],
    };
  }

  private attempt(work: () => void, owner?: string): void {
    if (this.errors.length >= MAX_DIAGNOSTICS) return;
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.diagnostics) {
        this.errors.push(
          owner ? { ...problem, message: `in "${owner}", ${problem.message}`, elements: [owner] } : problem,
        );
      }
    }
  }

  private readRoot(root: JsonObject): void {
    this.root = root;
    const fields = new Fields(this.text, root);
    if (!fields.optional("nodes"))
      wrong(root, `this is no fault tree in Storm's JSON, which has "toplevel" and "nodes"`);
    this.about = readAbout(readEntries(fields.optional("about")));
    const declared = fields.optional("parameters");
    const parameters =
      declared?.kind === "object" ? declared.members.map(({ key }) => key) : fields.items("parameters");
    for (const parameter of parameters) this.attempt(() => this.addParameter(parameter));
    const defaults = fields.optional("parameter_values");
    for (const entry of defaults?.kind === "object" ? defaults.members : [])
      this.attempt(() => this.addDefault(entry, fields));
    for (const node of fields.items("nodes")) this.attempt(() => this.addNode(asObject(node, "a node")));
    for (const node of this.byId.values()) this.attempt(() => this.addElement(node), node.name);
    const top = fields.optional("toplevel");
    if (top) this.top = this.nameOf(top);
  }

  private addParameter(node: Json): void {
    const name = asText(node, "a parameter");
    if (!isParameterName(name))
      wrong(node, `"${name}" cannot name a parameter: use letters, digits and _, a letter first`);
    if (this.parameters.has(name)) wrong(node, `the parameter "${name}" is declared twice`);
    this.parameters.set(name, undefined);
    this.names.push({
      name,
      range: { start: node.start + 1, end: node.end - 1 },
      isDefinition: true,
      isParameter: true,
    });
  }

  private addDefault({ key, value }: JsonMember, fields: Fields): void {
    const name = asText(key, "a parameter");
    if (!this.parameters.has(name))
      wrong(key, `"${name}" has a value in "parameter_values", but is not in "parameters"`);
    if (this.parameters.get(name)) wrong(key, `the parameter "${name}" has two values`);
    this.parameters.set(name, checkDefault(name, fields.valueAt(value, `the value of "${name}"`), span(value, value)));
    this.names.push({ name, range: { start: key.start + 1, end: key.end - 1 }, isParameter: true });
  }

  private addNode(node: JsonObject): void {
    const data = new Fields(this.text, asObject(new Fields(this.text, node).required("data"), '"data"'));
    if (data.text("type").toLowerCase() === "compound") return;
    const [id, name, nameNode] = [data.text("id"), data.text("name"), data.required("name")];
    const [sameId, sameName] = [this.byId.get(id), this.byName.get(name)];
    if (sameId) wrong(data.required("id"), `the id "${id}" is defined twice, for "${sameId.name}" and for "${name}"`);
    if (name === "") wrong(nameNode, "a name cannot be empty");
    if (sameName) wrong(nameNode, `the name "${name}" is defined twice, for the ids "${sameName.id}" and "${id}"`);
    const syntax = { id, name, node, data };
    this.byId.set(id, syntax);
    this.byName.set(name, syntax);
    this.names.push({ name, range: span(nameNode, nameNode), isDefinition: true });
  }

  private addElement({ name, node, data }: NodeSyntax): void {
    const children = isEventType(data.text("type").toLowerCase()) ? [] : data.items("children");
    const inputs = children.map((child) => this.nameOf(child, name));
    this.elements.push({
      ...readElement(data, name, inputs),
      ...readNotes(data),
      range: span(data.object, data.object),
    });
    for (const use of data.mentions)
      this.names.push({ name: use.name, range: span(use, use), isParameter: true, owner: name });
    const point = pointOf(member(node, "position")?.value);
    if (point) this.positions.set(name, point);
  }

  /** An id that no node has stands in the draft as an undefined name. */
  private nameOf(reference: Json, owner?: string): string {
    const id = asText(reference, "an id");
    const node = this.byId.get(id);
    if (node) return node.name;
    const named = this.byName.get(id);
    if (named) wrong(reference, `no node has the id "${id}"; the node with that name has the id "${named.id}"`);
    this.names.push({ name: id, range: span(reference, reference), owner });
    return id;
  }
}

function pointOf(position: Json | undefined): Point | undefined {
  if (position?.kind !== "object") return undefined;
  const [x, y] = ["x", "y"].map((key) => {
    const value = member(position, key)?.value;
    return value?.kind === "number" || value?.kind === "string" ? Number(value.text) : Number.NaN;
  });
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}
