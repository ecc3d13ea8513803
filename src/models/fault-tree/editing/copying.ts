// What the clipboard does: copying subtrees, and moving them.

import { InputError } from "../../../core/runtime/errors.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { declare, defaultOf } from "../model/values/defaults.ts";
import { parametersOf, valuesOf } from "../model/values/index.ts";
import { inputsOf, listNames, nameMaker, renamedElement, requireElement, subtreesOf } from "./elements.ts";
import { attach, connect, disconnect, moveInput, type Place, placeBeside, type TreeChange } from "./gestures.ts";
import { instanceAt, placeInstance } from "./subsystems.ts";

/** The subtrees as a draft of their own, with the links that lie wholly inside them. */
export function copySubtrees(draft: TreeDraft, names: readonly string[]): TreeDraft {
  const inside = new Set(subtreesOf(draft, names).map(({ name }) => name));
  const isInnerLink = (element: DraftElement): boolean =>
    element.role === "link" && element.inputs.length > 0 && element.inputs.every((input) => inside.has(input));
  const elements = draft.elements.filter((element) => inside.has(element.name) || isInnerLink(element));
  const mentioned = new Set(
    elements.flatMap((element) => valuesOf(element).flatMap((value) => parametersOf(value.expression))),
  );
  const parameters = draft.parameters.filter((name) => mentioned.has(name));
  return { elements, ...declare(parameters.map((name) => [name, defaultOf(draft, name)])) };
}

/** What the originals, if they are in the draft, have to do with the rest of it, and their copies have not. */
function lostTies(draft: TreeDraft, copied: TreeDraft): string[] {
  const inside = new Set(copied.elements.map(({ name }) => name));
  const below = new Set(copied.elements.flatMap(inputsOf).filter((name) => inside.has(name)));
  const outside = draft.elements.filter(({ name }) => !inside.has(name));
  const shared = new Set(
    outside.flatMap((user) => (user.role === "gate" ? user.inputs.filter((name) => below.has(name)) : [])),
  );
  const links = outside.filter((user) => user.role === "link" && user.inputs.some((name) => inside.has(name)));
  return [
    ...(shared.size > 0 ? [`the copy does not share ${listNames([...shared])}, and has its own`] : []),
    ...(links.length > 0 ? [`the copy is not part of ${listNames(links.map(({ name }) => name))}`] : []),
  ];
}

/** A parameter that both drafts have keeps its value here. */
function withParametersOf(draft: TreeDraft, copied: TreeDraft): TreeChange {
  const brought = copied.parameters.filter((name) => !draft.parameters.includes(name));
  const declared = declare([
    ...draft.parameters.map((name) => [name, defaultOf(draft, name)] as const),
    ...brought.map((name) => [name, defaultOf(copied, name)] as const),
  ]);
  const notes = copied.parameters.flatMap((name) => {
    const [own, other] = [declared, copied].map((one) => defaultOf(one, name)?.text);
    return other === undefined || other === own
      ? []
      : `the parameter ${name} was ${other} in the copy, and is ${own ?? "open"} here`;
  });
  return { draft: { ...draft, ...declared }, notes };
}

/** Adds a copy of another draft, under new names where its own are taken. `isOwn` if it is a part of this one. */
export function paste(draft: TreeDraft, copied: TreeDraft, place: Place, isOwn = false): TreeChange {
  const fresh = nameMaker(draft);
  const names = new Map(copied.elements.map(({ name }) => [name, fresh(name)]));
  const added = copied.elements.map((element) => ({
    ...renamedElement(element, (name) => names.get(name) ?? name),
    range: undefined,
  }));
  const used = new Set(added.flatMap(inputsOf));
  const roots = added.filter(({ name, role }) =>
    copied.top === undefined ? role !== "link" && !used.has(name) : name === names.get(copied.top),
  );
  const { draft: declared, notes = [] } = withParametersOf(draft, copied);
  const pasted = attach(declared, added, roots, place);
  if (!isOwn) return { ...pasted, notes };
  const originals = new Map([...names].map(([original, copy]) => [copy, original]));
  return { ...pasted, copied: originals, notes: [...lostTies(draft, copied), ...notes] };
}

/** The copy stands beside the last of the elements, under `gate` if that is shared. */
export function duplicate(draft: TreeDraft, names: readonly string[], gate?: string): TreeChange {
  const instance = names.length === 1 ? instanceAt(draft, names[0])?.statement : undefined;
  if (instance) return placeInstance(draft, instance.use.subsystem, placeBeside(draft, names[0], gate), instance);
  return paste(draft, copySubtrees(draft, names), placeBeside(draft, names[names.length - 1], gate), true);
}

/** An element as the input of one gate, or of none. */
export interface Use {
  readonly input: string;
  readonly gate?: string;
}

/**
 * Hangs the elements from another place. No definition is touched, so their other uses, their links, their spelling
 * and their comments all stay. One that is put into the gate that it came from keeps its place there.
 */
export function move(draft: TreeDraft, uses: readonly Use[], { gate: target, after }: Place): TreeChange {
  if (uses.some(({ input }) => input === (after ?? target))) return { draft };
  if (target === undefined) throw new InputError("select the gate to move it to, and paste again");
  const inside = new Set(
    subtreesOf(
      draft,
      uses.map(({ input }) => input),
    ).map(({ name }) => name),
  );
  const roots = uses.filter(
    ({ input, gate }) => requireElement(draft, input).role !== "link" && !inside.has(gate ?? ""),
  );
  const notes: string[] = [];
  let [moved, previous] = [draft, after];
  for (const { input, gate } of roots) {
    if (gate !== target) {
      if (inside.has(target)) throw new InputError(`"${target}" is a part of what was cut`);
      moved = connect(gate === undefined ? moved : disconnect(moved, gate, input).draft, target, input).draft;
      if (notes.length === 0) notes.push(`moved ${listNames(roots.map((use) => use.input))} to ${target}`);
    }
    if (previous === undefined) continue;
    const [from, to] = [input, previous].map((name) => inputsOf(requireElement(moved, target)).indexOf(name));
    if (from !== to && from !== to + 1) moved = moveInput(moved, target, input, to - from + Number(from > to)).draft;
    previous = input;
  }
  return { draft: moved, selection: uses.map(({ input }) => input), notes };
}
