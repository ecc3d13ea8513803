import { type Findings, withQuotes } from "./findings.ts";
import { attributeOf, type XmlAttribute, type XmlElement } from "./xml.ts";

/** Where a definition stands. */
export interface Scope {
  /** The fault tree and the components around it, outermost first. */
  readonly path: readonly string[];
  /** What a name may be short for here, by priority. The first begins the names that are private to this scope. */
  readonly prefixes: readonly string[];
  /** Whether the definition is. */
  readonly isPrivate: boolean;
}

export interface Definition {
  /** As the draft has it: a private name comes with its components, as in `t.E1`. */
  readonly name: string;
  readonly written: XmlAttribute;
  readonly element: XmlElement;
  readonly scope: Scope;
  /** Of a member: its group's element. */
  readonly group?: XmlElement;
}

const DEFINITION_TAGS = ["define-gate", "define-basic-event", "define-house-event", "define-parameter"];
const CONTAINER_TAGS = ["define-fault-tree", "define-component", "model-data"];
export const GROUP_TAG = "define-CCF-group";
/** Each of these has names of its own. */
const OTHER_TAGS = [
  GROUP_TAG,
  "define-initiating-event",
  "define-event-tree",
  "define-rule",
  "define-substitution",
  "define-alignment",
];

export const OUTERMOST: Scope = { path: [], prefixes: [""], isPrivate: false };

/** A common-cause group defines its members. */
export function membersOf({ children }: XmlElement): XmlElement[] {
  return children.flatMap((child) => (child.tag === "members" ? child.children : []));
}

/** The definitions of events, or those of parameters: the two may share names. */
class Namespace {
  readonly definitions = new Map<string, Definition>();
  private readonly byPath = new Map<string, Definition>();
  /** By the path without its fault tree. Undefined where two have the same. */
  private readonly byComponents = new Map<string, Definition | undefined>();

  private hasPrivate = false;

  /** False if it has that name or that path already. */
  add(definition: Definition): boolean {
    const { name, written, scope } = definition;
    const path = scope.path.length > 0 ? [...scope.path, written.value].join(".") : undefined;
    if (this.definitions.has(name) || (path && this.byPath.has(path))) return false;
    this.definitions.set(name, definition);
    this.hasPrivate ||= scope.isPrivate;
    if (path) this.byPath.set(path, definition);
    if (path && scope.path.length > 1) {
      const short = path.slice(scope.path[0].length + 1);
      this.byComponents.set(short, this.byComponents.has(short) ? undefined : definition);
    }
    return true;
  }

  /**
   * As the standard has it, and SCRAM: a path from the innermost scope, else a public name or a whole path. What they
   * refuse is still taken where it can mean only one thing.
   */
  find(written: string, { path }: Scope): Definition | undefined {
    const plain = this.hasPrivate ? undefined : this.definitions.get(written);
    if (plain && !written.includes(".")) return plain;
    const from = (depth: number): Definition | undefined =>
      this.byPath.get(`${path.slice(0, depth).join(".")}.${written}`);
    const named = this.definitions.get(written);
    const isPublic = named !== undefined && !named.scope.isPrivate;
    let found = from(path.length) ?? (isPublic ? named : this.byPath.get(written));
    for (let depth = path.length - 1; !found && depth > 0; depth--) found = from(depth);
    // An edit writes an outer name that a private one hides with the fault tree in which it is used.
    const outer = written.startsWith(`${path[0]}.`) ? written.slice(path[0].length + 1) : written;
    return found ?? named ?? this.byComponents.get(written) ?? this.definitions.get(outer);
  }
}

export interface Definitions {
  readonly events: Namespace;
  readonly parameters: Namespace;
  /** Groups, event trees and the like, in file order. */
  readonly others: readonly Definition[];
}

/** A definition before it has its name in the draft. */
interface Found extends Omit<Definition, "name" | "scope"> {
  readonly path: readonly string[];
  readonly isPrivate: boolean;
}

export function collectDefinitions(root: XmlElement | undefined, findings: Findings): Definitions {
  const all: Found[] = [];
  function visit(container: XmlElement, path: readonly string[], isInPrivate: boolean): void {
    for (const element of findings.contentOf(container)) {
      const { tag } = element;
      const role = attributeOf(element, "role")?.value;
      const isPrivate = role === undefined ? isInPrivate : role === "private";
      // An include with no pointer leaves the other file's root here.
      if (tag === "model-data" || tag === "opsa-mef") visit(element, path, isInPrivate);
      else if (CONTAINER_TAGS.includes(tag))
        visit(element, [...path, findings.required(element, "name")?.value ?? ""], isPrivate);
      else if (DEFINITION_TAGS.includes(tag) || OTHER_TAGS.includes(tag)) {
        const written = findings.required(element, "name");
        const place = { path, isPrivate: isPrivate && path.length > 0 };
        if (written) all.push({ written, element, path, isPrivate: place.isPrivate });
        for (const member of written && tag === GROUP_TAG ? membersOf(element) : []) {
          const isEvent = member.tag === "basic-event" || findings.refuseTag(member, "in <members>", ["basic-event"]);
          const name = isEvent && findings.required(member, "name");
          if (name) all.push({ written: name, element: member, group: element, ...place });
        }
      } else
        findings.refuseTag(element, `in <${container.tag}>`, [...DEFINITION_TAGS, ...CONTAINER_TAGS, ...OTHER_TAGS]);
    }
  }
  if (root) visit(root, [], false);

  const others: Definition[] = [];
  const definitions: Definitions = { events: new Namespace(), parameters: new Namespace(), others };
  const prefixesOf = prefixFinder(all);
  for (const { written, element, path, isPrivate, group } of all) {
    const scope: Scope = { path, prefixes: prefixesOf(path), isPrivate };
    const name = (isPrivate ? scope.prefixes[0] : "") + written.value;
    if (OTHER_TAGS.includes(element.tag)) {
      others.push({ name, written, element, scope });
      continue;
    }
    const [range, isParameter] = [withQuotes(written), element.tag === "define-parameter"];
    const isNew = definitions[isParameter ? "parameters" : "events"].add({ name, written, element, scope, group });
    if (isNew) findings.names.push({ name, range, isDefinition: true, isParameter });
    else findings.refuse(`"${name}" is defined twice`, range);
  }
  return definitions;
}

/** A private name goes without its fault tree, as in `t.E1`, unless that could be taken for another's. */
function prefixFinder(all: readonly Found[]): (path: readonly string[]) => readonly string[] {
  const shortPrefix = (path: readonly string[]): string => `${(path.length > 1 ? path.slice(1) : path).join(".")}.`;
  const needsTree = new Set<string>();
  const owners = new Map<string, string>();
  for (const { path, written } of all.some(({ isPrivate }) => isPrivate) ? all : []) {
    const [short, container] = [shortPrefix(path) + written.value, path.join(".")];
    const other = owners.get(short) ?? container;
    owners.set(short, other);
    if (other !== container) needsTree.add(other).add(container);
  }
  const known = new Map<readonly string[], readonly string[]>();
  return (path) => {
    let prefixes = known.get(path);
    if (prefixes) return prefixes;
    const [own, ...outer] = path
      .map((_, cut) => path.slice(0, path.length - cut))
      .map((part) => (needsTree.has(part.join(".")) ? `${part.join(".")}.` : shortPrefix(part)));
    prefixes = own === undefined ? [""] : [own, "", ...outer];
    known.set(path, prefixes);
    return prefixes;
  };
}
