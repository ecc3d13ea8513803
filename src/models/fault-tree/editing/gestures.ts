import { InputError } from "../../../core/runtime/errors.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { parametersOf, valuesOf } from "../model/values/index.ts";
import {
  type ElementKind,
  findElement,
  inputsOf,
  nameMaker,
  newElement,
  requireElement,
  subtreesOf,
  usersOf,
} from "./elements.ts";

/** What a gesture leads to. It refuses by throwing an InputError. */
export interface TreeChange {
  readonly draft: TreeDraft;
  readonly renamed?: ReadonlyMap<string, string>;
  /** What to select afterwards, if not what was selected. */
  readonly selection?: readonly string[];
}

function mapElements(draft: TreeDraft, change: (element: DraftElement) => DraftElement): TreeDraft {
  return { ...draft, elements: draft.elements.map(change) };
}

function withInputs(element: DraftElement, inputs: readonly string[]): DraftElement {
  if (element.role === "event") return element;
  const isTooFew =
    element.role === "gate" && inputs.length < element.inputs.length && inputs.length < (element.threshold ?? 0);
  return { ...element, inputs, ...(isTooFew && { threshold: Math.max(1, inputs.length) }) };
}

function changeInputs(
  draft: TreeDraft,
  gate: string,
  change: (inputs: readonly string[]) => readonly string[],
): TreeDraft {
  if (requireElement(draft, gate).role === "event")
    throw new InputError(`"${gate}" is a basic event, which has no inputs`);
  return mapElements(draft, (element) =>
    element.name === gate ? withInputs(element, change(inputsOf(element))) : element,
  );
}

/** Replaces the element of the same name, or defines it. Parameters that it brings are declared. */
export function updateElement(draft: TreeDraft, updated: DraftElement): TreeChange {
  const mentioned = valuesOf(updated).flatMap((value) => parametersOf(value.expression));
  const parameters = [...new Set([...draft.parameters, ...mentioned])];
  const index = draft.elements.findIndex(({ name }) => name === updated.name);
  return {
    draft: {
      ...draft,
      parameters,
      elements: index < 0 ? [...draft.elements, updated] : draft.elements.with(index, updated),
    },
  };
}

/**
 * Changes an element as the present text has it. The element that a form shows may lag behind the text, so `change`
 * must build on its argument, and set only the fields that the user edited.
 */
export function editElement<Role extends DraftElement["role"]>(
  draft: TreeDraft,
  { name, role }: { readonly name: string; readonly role: Role },
  change: (present: DraftElement & { role: Role }) => DraftElement,
): TreeChange {
  const present = requireElement(draft, name);
  if (present.role !== role) throw new InputError(`"${name}" has just become another kind of element`);
  return updateElement(draft, change(present as DraftElement & { role: Role }));
}

/** Where a new element goes: under `gate`, after the input `after` or else last. With no gate it stands loose. */
export interface Place {
  readonly gate?: string;
  readonly after?: string;
}

/** Under the element if it takes inputs, and else beside it. */
export function placeAt(draft: TreeDraft, name: string | undefined): Place {
  const element = findElement(draft, name);
  return !element ? {} : element.role === "event" ? placeBeside(draft, element.name) : { gate: element.name };
}

function placeBeside(draft: TreeDraft, name: string): Place {
  return { gate: usersOf(draft, name).at(0)?.name, after: name };
}

function attach(
  draft: TreeDraft,
  added: readonly DraftElement[],
  roots: readonly DraftElement[],
  { gate, after }: Place,
): TreeChange {
  const outputs = roots.filter(({ role }) => role !== "link").map(({ name }) => name);
  const grown = {
    ...draft,
    top: draft.top ?? (gate === undefined ? outputs.at(0) : undefined),
    elements: [...draft.elements, ...added],
  };
  const insert = (inputs: readonly string[]): string[] =>
    inputs.toSpliced(after === undefined ? inputs.length : inputs.indexOf(after) + 1, 0, ...outputs);
  return {
    draft: gate === undefined ? grown : changeInputs(grown, gate, insert),
    selection: roots.map(({ name }) => name),
  };
}

export function addElement(draft: TreeDraft, kind: ElementKind, place: Place = {}): TreeChange {
  const element = newElement(draft, kind);
  return attach(draft, [element], [element], place);
}

/** A new gate over the elements, in the place of the first; or a new link between them, which moves nothing. */
export function wrap(draft: TreeDraft, names: readonly string[], kind: ElementKind): TreeChange {
  const inputs = names.filter((name) => requireElement(draft, name).role !== "link");
  if (inputs.length === 0)
    throw new InputError("a dependency or a restriction has no output, so nothing can stand over it");
  const wrapper = newElement(draft, kind, undefined, inputs);
  const grown = { ...draft, elements: [...draft.elements, wrapper] };
  const selection = [wrapper.name];
  if (wrapper.role === "link") return { draft: grown, selection };
  if (draft.top === undefined || inputs.includes(draft.top))
    return { draft: { ...grown, top: wrapper.name }, selection };
  const parent = usersOf(draft, inputs[0]).at(0);
  if (!parent) return { draft: grown, selection };
  const replace = (old: readonly string[]): string[] =>
    old.flatMap((input) => (input === inputs[0] ? wrapper.name : inputs.includes(input) ? [] : input));
  return { draft: changeInputs(grown, parent.name, replace), selection };
}

export function connect(draft: TreeDraft, gate: string, input: string): TreeChange {
  if (gate === input) throw new InputError(`"${gate}" cannot be its own input`);
  if (findElement(draft, input)?.role === "link")
    throw new InputError(`"${input}" has no output, so it cannot be an input`);
  if (inputsOf(findElement(draft, gate)).includes(input))
    throw new InputError(`"${input}" is already an input of "${gate}"`);
  const connected = changeInputs(draft, gate, (inputs) => [...inputs, input]);
  // Hanging the top from a loose gate can only mean that this gate is the new top.
  const isNewTop =
    input === draft.top && requireElement(draft, gate).role === "gate" && usersOf(draft, gate).length === 0;
  return { draft: isNewTop ? { ...connected, top: gate } : connected };
}

export function disconnect(draft: TreeDraft, gate: string, input: string): TreeChange {
  return { draft: changeInputs(draft, gate, (inputs) => inputs.filter((name) => name !== input)) };
}

export function moveInput(draft: TreeDraft, gate: string, input: string, by: number): TreeChange {
  const move = (inputs: readonly string[]): string[] => {
    const from = inputs.indexOf(input);
    return from < 0 ? [...inputs] : inputs.toSpliced(from, 1).toSpliced(Math.max(0, from + by), 0, input);
  };
  return { draft: changeInputs(draft, gate, move) };
}

/** Removes the elements, and whatever only they used. */
export function remove(draft: TreeDraft, names: readonly string[]): TreeChange {
  const byName = new Map(draft.elements.map((element) => [element.name, element]));
  const uses = new Map<string, number>();
  for (const input of draft.elements.flatMap(inputsOf)) uses.set(input, (uses.get(input) ?? 0) + 1);
  const gone = new Set(names);
  for (const name of gone) {
    for (const input of inputsOf(byName.get(name))) {
      uses.set(input, (uses.get(input) ?? 0) - 1);
      if (uses.get(input) === 0 && input !== draft.top && byName.get(input)?.role !== "link") gone.add(input);
    }
  }
  const elements = draft.elements
    .filter(({ name }) => !gone.has(name))
    .map((element) =>
      withInputs(
        element,
        inputsOf(element).filter((input) => !gone.has(input)),
      ),
    );
  const parent = usersOf(draft, names[0]).find(({ name }) => !gone.has(name));
  const top = draft.top !== undefined && gone.has(draft.top) ? undefined : draft.top;
  return { draft: { ...draft, top, elements }, selection: parent ? [parent.name] : [] };
}

/** An event that becomes a gate moves down, as its first input, so that its rates are not lost. */
export function changeKind(draft: TreeDraft, name: string, kind: ElementKind): TreeChange {
  const old = findElement(draft, name);
  const moved =
    old?.role === "event" && kind !== "event" ? [{ ...old, name: nameMaker(draft)(name), range: undefined }] : [];
  const changed = newElement(draft, kind, name, [...inputsOf(old), ...moved.map((event) => event.name)]);
  if (changed.role === "link" && old?.role !== "link" && (name === draft.top || usersOf(draft, name).length > 0)) {
    throw new InputError(
      `"${name}" is used as an input or as the top, and a dependency or a restriction has no output`,
    );
  }
  return updateElement({ ...draft, elements: [...draft.elements, ...moved] }, changed);
}

export function setTop(draft: TreeDraft, name: string): TreeChange {
  if (requireElement(draft, name).role === "link")
    throw new InputError(`"${name}" has no output, so it cannot be the top`);
  return { draft: { ...draft, top: name } };
}

function renamedElement(element: DraftElement, newName: (name: string) => string): DraftElement {
  return { ...withInputs(element, inputsOf(element).map(newName)), name: newName(element.name) };
}

export function rename(draft: TreeDraft, old: string, wanted: string): TreeChange {
  const name = wanted.normalize("NFC");
  if (name === "" || /\p{Cc}/u.test(name)) throw new InputError("a name is one line of text");
  if (name !== old && findElement(draft, old) && findElement(draft, name))
    throw new InputError(`there is already an element called "${name}"`);
  const newName = (other: string): string => (other === old ? name : other);
  const renamed = mapElements(draft, (element) => renamedElement(element, newName));
  const top = draft.top === undefined ? undefined : newName(draft.top);
  return {
    draft: { ...renamed, top },
    renamed: new Map(findElement(draft, old) ? [[old, name]] : []),
    selection: [name],
  };
}

/** The subtrees as a draft of their own, with the links that lie wholly inside them. */
export function copySubtrees(draft: TreeDraft, names: readonly string[]): TreeDraft {
  const inside = new Set(subtreesOf(draft, names).map(({ name }) => name));
  const isInnerLink = (element: DraftElement): boolean =>
    element.role === "link" && element.inputs.length > 0 && element.inputs.every((input) => inside.has(input));
  const elements = draft.elements.filter((element) => inside.has(element.name) || isInnerLink(element));
  const mentioned = new Set(
    elements.flatMap((element) => valuesOf(element).flatMap((value) => parametersOf(value.expression))),
  );
  return { elements, parameters: draft.parameters.filter((name) => mentioned.has(name)) };
}

/** Adds a copy of another draft, under new names where its own are taken. */
export function paste(draft: TreeDraft, copied: TreeDraft, place: Place): TreeChange {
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
  return attach(
    { ...draft, parameters: [...new Set([...draft.parameters, ...copied.parameters])] },
    added,
    roots,
    place,
  );
}

export function duplicate(draft: TreeDraft, names: readonly string[]): TreeChange {
  return paste(draft, copySubtrees(draft, names), placeBeside(draft, names[names.length - 1]));
}
