// What can be told of the subsystems without copying them: how large each is, and what it needs from outside.
import { LimitError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { checkCount, MAX_ELEMENTS, MAX_WORDS } from "../formats/limits.ts";
import type { Argument, Body, DraftElement, Instance, Subsystem, TreeDraft } from "../model/tree.ts";
import { parametersOf, valuesOf } from "../model/values/index.ts";
import { namesInValue } from "../model/values/substitute.ts";

const MAX_DEPTH = 100;
const MAX_LETTERS = 50_000_000;

interface Size {
  elements: number;
  /** Statements, inputs and values. */
  words: number;
  /** In the names of the elements and of their inputs. */
  letters: number;
  depth: number;
}

export interface Outline {
  readonly subsystem: Subsystem;
  readonly defined: ReadonlyMap<string, DraftElement>;
  /** What it, or a subsystem that it uses, names and does not define. Of `Peer.Sensor`, also `Peer`. */
  readonly freeNames: ReadonlySet<string>;
  readonly freeParameters: ReadonlySet<string>;
  readonly size: Size;
}

export function isInstance(element: DraftElement | undefined): element is Instance {
  return element?.role === "gate" && element.use !== undefined;
}

/** "A.B" and "A" for "A.B.C". */
export function dottedHeads(name: string): string[] {
  const heads: string[] = [];
  for (let dot = name.indexOf("."); dot > 0 && heads.length < MAX_DEPTH; dot = name.indexOf(".", dot + 1)) {
    heads.unshift(name.slice(0, dot));
  }
  return heads;
}

/** Whether an argument gives a value, and does not bind a name. */
export function isValueArgument({ name }: Argument, { subsystem, freeParameters }: Outline): boolean {
  return subsystem.parameters.includes(name) || freeParameters.has(name);
}

/** Those of the subsystems that can be copied. It is a LimitError if the model's copies would be too large. */
export function outlineSubsystems(
  draft: TreeDraft,
  report: (error: Diagnostic) => void = () => {},
): Map<string, Outline> {
  const subsystems = new Map(draft.subsystems?.map((subsystem) => [subsystem.name, subsystem]));
  const outlines = new Map<string, Outline>();
  const visited = new Set<string>();
  function visit(subsystem: Subsystem, way: readonly string[]): void {
    const { name, range, elements } = subsystem;
    if (visited.has(name)) return;
    visited.add(name);
    checkDepth(way.length);
    const flaws: Diagnostic[] = [];
    const refuse = (flaw: string, place = range): void =>
      void flaws.push({ severity: "error", message: `the subsystem "${name}" ${flaw}`, range: place });
    if (elements.length === 0) refuse("has no elements");
    else if (elements[0].role === "link")
      refuse(`begins with the link "${elements[0].name}", but its first element is its output`, elements[0].range);
    for (const { use, range: place } of elements.filter(isInstance)) {
      const [inner, start] = [subsystems.get(use.subsystem), way.indexOf(use.subsystem)];
      if (start >= 0) refuse(`uses itself, in the cycle ${[name, ...way.slice(start)].join(" → ")}`, place);
      else if (inner) visit(inner, [...way, inner.name]);
    }
    for (const flaw of flaws) report(flaw);
    if (flaws.length === 0) outlines.set(name, outlineOf(subsystem, outlines));
  }
  for (const subsystem of subsystems.values()) visit(subsystem, [subsystem.name]);
  const { elements, words, letters, depth } = sizeOf(draft, outlines);
  checkDepth(depth);
  checkCount(elements, MAX_ELEMENTS, "elements, with the copies of its subsystems");
  checkCount(words, MAX_WORDS, "inputs and values, with the copies of its subsystems");
  checkCount(letters, MAX_LETTERS, "characters in its names, with the copies of its subsystems");
  return outlines;
}

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new LimitError("size", `nesting limit: subsystems may use each other ${MAX_DEPTH} deep`);
}

function sizeOf(body: Body, outlines: ReadonlyMap<string, Outline>): Size {
  const size: Size = { elements: 0, words: 0, letters: 0, depth: 0 };
  for (const element of body.elements) {
    const inner = isInstance(element) ? outlines.get(element.use.subsystem)?.size : undefined;
    const inputs = element.role === "event" ? [] : element.inputs;
    size.elements += inner?.elements ?? 1;
    size.words += 1 + (inner?.words ?? inputs.length + valuesOf(element).length);
    size.letters += element.name.length * (inner?.words ?? 1) + (inner?.letters ?? inputs.join("").length);
    size.depth = Math.max(size.depth, inner ? inner.depth + 1 : 0);
  }
  return size;
}

function outlineOf(subsystem: Subsystem, outlines: ReadonlyMap<string, Outline>): Outline {
  const defined = new Map(subsystem.elements.map((element) => [element.name, element]));
  const [freeNames, freeParameters] = [new Set<string>(), new Set<string>()];
  function mention(name: string): void {
    const heads = dottedHeads(name);
    if (defined.has(name) || heads.some((head) => isInstance(defined.get(head)))) return;
    for (const one of [name, ...heads]) freeNames.add(one);
  }
  for (const element of subsystem.elements) {
    if (element.role !== "event") element.inputs.forEach(mention);
    for (const value of valuesOf(element)) for (const name of parametersOf(value.expression)) freeParameters.add(name);
    const inner = isInstance(element) ? outlines.get(element.use.subsystem) : undefined;
    if (!inner || !isInstance(element)) continue;
    const given = new Set(element.use.arguments.map(({ name }) => name));
    for (const argument of element.use.arguments) {
      if (!isValueArgument(argument, inner)) mention(argument.text);
      else for (const name of namesInValue(argument.text)) freeParameters.add(name);
    }
    for (const name of inner.freeNames) if (![name, ...dottedHeads(name)].some((one) => given.has(one))) mention(name);
    for (const name of inner.freeParameters) if (!given.has(name)) freeParameters.add(name);
  }
  for (const name of subsystem.parameters) freeParameters.delete(name);
  return { subsystem, defined, freeNames, freeParameters, size: sizeOf(subsystem, outlines) };
}
