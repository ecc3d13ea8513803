import { InputError } from "../../../core/runtime/errors.ts";
import type { Point } from "../../../core/text/layout-comment.ts";
import { houseEvent } from "../model/house.ts";
import type { BasicEvent, DraftElement, TreeDraft } from "../model/tree.ts";
import { parametersOf, valuesOf } from "../model/values/index.ts";
import type { Renamings } from "./bodies.ts";
import {
  type ElementKind,
  type EventKind,
  findElement,
  inputsOf,
  isEventKind,
  kindOf,
  listNames,
  nameMaker,
  newElement,
  renamedElement,
  requireElement,
  usersOf,
  withAttribute,
  withInputs,
} from "./elements.ts";

/** A change to a draft with subsystems, in the terms of its text. */
export interface Rewriting {
  readonly written: TreeDraft;
  readonly renamings?: Renamings;
  readonly renamedSubsystems?: ReadonlyMap<string, string>;
}

/** What a gesture leads to. It refuses by throwing an InputError. */
export interface TreeChange {
  readonly draft: TreeDraft;
  readonly renamed?: ReadonlyMap<string, string>;
  /** What to select afterwards, if not what was selected. */
  readonly selection?: readonly string[];
  /** From new elements to those that they are copies of. */
  readonly copied?: ReadonlyMap<string, string>;
  /** Centres to store beside those there are, or "none" to forget them all. */
  readonly positions?: ReadonlyMap<string, Point> | "none";
  /** What else it had to touch, for the user. New meanings are found without this: see `consequencesOf`. */
  readonly notes?: readonly string[];
  /** A number that changes in a copy is meant for every instance that does not set its own. */
  readonly isShared?: boolean;
  /** Where `draft` has copies. Left out, it is worked out: see `foldCopies`. */
  readonly rewriting?: Rewriting;
}

function mapElements(draft: TreeDraft, change: (element: DraftElement) => DraftElement): TreeDraft {
  return { ...draft, elements: draft.elements.map(change) };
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
export function placeAt(draft: TreeDraft, name: string | undefined, parent?: string): Place {
  const element = findElement(draft, name);
  return !element ? {} : element.role === "event" ? placeBeside(draft, element.name, parent) : { gate: element.name };
}

/** `parent` says which gate is meant, where several share the element. */
export function placeBeside(draft: TreeDraft, name: string, parent?: string): Place {
  return { gate: parent ?? usersOf(draft, name).at(0)?.name, after: name };
}

export function attach(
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

export function addElement(draft: TreeDraft, kind: ElementKind, place: Place = {}, name?: string): TreeChange {
  const element = newElement(draft, kind, name && checkedName(name));
  return attach(draft, [element], [element], place);
}

/** A new gate over the elements, in the place of the first; or a new link between them, which moves nothing. */
export function wrap(draft: TreeDraft, names: readonly string[], kind: ElementKind, gate?: string): TreeChange {
  const inputs = names.filter((name) => requireElement(draft, name).role !== "link");
  if (inputs.length === 0)
    throw new InputError("a dependency or a restriction has no output, so nothing can stand over it");
  const wrapper = newElement(draft, kind, undefined, inputs);
  const grown = { ...draft, elements: [...draft.elements, wrapper] };
  const selection = [wrapper.name];
  if (wrapper.role === "link") return { draft: grown, selection };
  if (draft.top === undefined || inputs.includes(draft.top))
    return { draft: { ...grown, top: wrapper.name }, selection };
  const parent = placeBeside(draft, inputs[0], gate).gate;
  if (parent === undefined) return { draft: grown, selection };
  const replace = (old: readonly string[]): string[] =>
    old.flatMap((input) => (input === inputs[0] ? wrapper.name : inputs.includes(input) ? [] : input));
  return { draft: changeInputs(grown, parent, replace), selection };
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

/**
 * An event that becomes a gate moves down, as its first input, with its rates and all that is said of it. A gate that
 * becomes an event leaves its inputs loose.
 */
export function changeKind(draft: TreeDraft, name: string, kind: ElementKind): TreeChange {
  const old = findElement(draft, name);
  if (old && kindOf(old) === kind) return { draft };
  if (old?.role === "event" && isEventKind(kind)) return changeEventKind(draft, old, kind);
  const moved = old?.role === "event" ? { ...old, name: nameMaker(draft)(name) } : undefined;
  const made = newElement(draft, kind, name, moved ? [moved.name] : inputsOf(old));
  if (made.role === "link" && old?.role !== "link" && (name === draft.top || usersOf(draft, name).length > 0)) {
    throw new InputError(
      `"${name}" is used as an input or as the top, and a dependency or a restriction has no output`,
    );
  }
  if (moved) {
    return {
      draft: { ...draft, elements: draft.elements.flatMap((element) => (element === old ? [made, moved] : element)) },
      renamed: new Map([[name, moved.name]]),
      // The gate takes the event's place on the canvas.
      positions: new Map(),
      selection: [name],
      notes: [`the event is now ${moved.name}, the first input of ${name}`],
    };
  }
  const { description, attributes } = old ?? {};
  const dropped = isEventKind(kind) ? inputsOf(old) : [];
  return {
    ...updateElement(
      draft,
      marked({ ...made, ...(description && { description }), ...(attributes && { attributes }) }, kind),
    ),
    notes: dropped.length > 0 ? [`disconnected ${listNames(dropped)} from ${name}`] : [],
  };
}

function marked(element: DraftElement, kind: ElementKind): DraftElement {
  return withAttribute(element, "undeveloped", kind === "undeveloped" ? "" : undefined);
}

/** Being undeveloped is only a mark. A switch has no lifetime. */
function changeEventKind(draft: TreeDraft, old: BasicEvent, kind: EventKind): TreeChange {
  if (kind === "house") {
    return {
      ...updateElement(draft, marked(houseEvent(old, false), kind)),
      notes: [`${old.name} is now a switch, which is off, and has lost its lifetime`],
    };
  }
  const { house, ...plain } = old;
  return updateElement(draft, marked(house ? { ...plain, ...newElement(draft, "event", old.name) } : plain, kind));
}

export function setTop(draft: TreeDraft, name: string): TreeChange {
  if (requireElement(draft, name).role === "link")
    throw new InputError(`"${name}" has no output, so it cannot be the top`);
  return { draft: { ...draft, top: name } };
}

export function checkedName(wanted: string): string {
  if (wanted === "" || /\p{Cc}/u.test(wanted)) throw new InputError("a name is one line of text");
  return wanted.normalize("NFC");
}

export function rename(draft: TreeDraft, old: string, wanted: string): TreeChange {
  const name = checkedName(wanted);
  if (name !== old && findElement(draft, old) && findElement(draft, name))
    throw new InputError(`there is already an element called "${name}"`);
  const newName = (other: string): string => (other === old ? name : other);
  const renamed = mapElements(draft, (element) => renamedElement(element, newName));
  const top = draft.top === undefined ? undefined : newName(draft.top);
  const waiting = findElement(draft, name) ? [] : usersOf(draft, name).map((user) => user.name);
  return {
    draft: { ...renamed, top },
    renamed: new Map(findElement(draft, old) ? [[old, name]] : []),
    selection: findElement(draft, old) ? undefined : [name],
    notes: waiting.length > 0 ? [`it now stands for the undefined ${name} in ${listNames(waiting)}`] : [],
  };
}
