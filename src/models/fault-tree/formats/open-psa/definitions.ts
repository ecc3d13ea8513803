import { type Findings, withQuotes } from "./findings.ts";
import { attributeOf, type XmlAttribute, type XmlElement } from "./xml.ts";

/** Where a definition stands. */
export interface Scope {
  /** The fault tree and the components around it, outermost first. */
  readonly path: readonly string[];
  /** What the names that are private to these begin with, innermost first, and last the empty one. */
  readonly prefixes: readonly string[];
  readonly isPrivate: boolean;
}

export interface Definition {
  /** As the draft has it: a private name comes with its components, as in `t.E1`. */
  readonly name: string;
  readonly written: XmlAttribute;
  readonly element: XmlElement;
  readonly scope: Scope;
}

const OUTERMOST: Scope = { path: [], prefixes: [""], isPrivate: false };

const EVENT_TAGS = ["define-gate", "define-basic-event", "define-house-event"];
const CONTAINER_TAGS = ["define-fault-tree", "define-component", "model-data"];

/** The definitions of events, or those of parameters: the two may share names. */
class Namespace {
  readonly definitions = new Map<string, Definition>();
  /** The longer ways to write a name, with its fault tree or its public components. */
  private readonly paths = new Map<string, Definition>();

  add(definition: Definition): void {
    const { name, written, scope } = definition;
    this.definitions.set(name, definition);
    if (scope.path.length > 1) this.paths.set([...scope.path.slice(1), written.value].join("."), definition);
  }

  /** A name means the local definition if there is one, else the outer one. */
  find(written: string, scope: Scope, trees: ReadonlySet<string>): Definition | undefined {
    for (const prefix of scope.prefixes) {
      const definition = this.definitions.get(prefix + written);
      if (definition) return definition;
    }
    const dot = written.indexOf(".");
    const inTree = dot > 0 && trees.has(written.slice(0, dot)) ? written.slice(dot + 1) : written;
    return this.paths.get(inTree) ?? this.definitions.get(inTree);
  }
}

export interface Definitions {
  readonly events: Namespace;
  readonly parameters: Namespace;
  /** The names of the fault trees. */
  readonly trees: Set<string>;
}

export function collectDefinitions(root: XmlElement | undefined, findings: Findings): Definitions {
  const found: Definitions = { events: new Namespace(), parameters: new Namespace(), trees: new Set() };

  function visit(container: XmlElement, scope: Scope): void {
    for (const element of findings.contentOf(container)) {
      if (element.tag === "model-data") visit(element, scope);
      else if (CONTAINER_TAGS.includes(element.tag)) visit(element, scopeWithin(element, scope));
      else if (EVENT_TAGS.includes(element.tag)) define(found.events, element, scope);
      else if (element.tag === "define-parameter") define(found.parameters, element, scope);
      else findings.refuseTag(element, `in <${container.tag}>`, [...EVENT_TAGS, ...CONTAINER_TAGS, "define-parameter"]);
    }
  }

  function scopeWithin(container: XmlElement, outer: Scope): Scope {
    const path = [...outer.path, findings.required(container, "name")?.value ?? ""];
    if (container.tag === "define-fault-tree") found.trees.add(path[path.length - 1]);
    const prefix = `${(path.length > 1 ? path.slice(1) : path).join(".")}.`;
    return { path, prefixes: [prefix, ...outer.prefixes], isPrivate: isPrivate(container, outer) };
  }

  function define(namespace: Namespace, element: XmlElement, scope: Scope): void {
    const written = findings.required(element, "name");
    if (!written) return;
    const name = (isPrivate(element, scope) ? scope.prefixes[0] : "") + written.value;
    const range = withQuotes(written);
    if (namespace.definitions.has(name)) {
      findings.refuse(`"${name}" is defined twice`, range);
      return;
    }
    namespace.add({ name, written, element, scope });
    findings.names.push({ name, range, isDefinition: true, isParameter: namespace === found.parameters });
  }

  if (root) visit(root, OUTERMOST);
  return found;
}

function isPrivate(element: XmlElement, scope: Scope): boolean {
  const role = attributeOf(element, "role")?.value;
  return role === undefined ? scope.isPrivate : role === "private";
}
