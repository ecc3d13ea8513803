import { InputError } from "../../../core/runtime/errors.ts";
import { houseEvent } from "../model/house.ts";
import { readKeys } from "../model/keys.ts";
import { ALL_GATES, isLinkKind, KINDS, LINK_KINDS } from "../model/kinds.ts";
import { isHouseEvent } from "../model/traits.ts";
import type { BasicEvent, DraftElement, OperatorKind, TreeDraft } from "../model/tree.ts";
import { parseValue } from "../model/values/index.ts";

const EVENT_KINDS = ["event", "undeveloped", "house"] as const;
export type EventKind = (typeof EVENT_KINDS)[number];
export type ElementKind = EventKind | OperatorKind;

export function isEventKind(kind: ElementKind): kind is EventKind {
  return (EVENT_KINDS as readonly string[]).includes(kind);
}

export { isLinkKind };

export function kindOf(element: DraftElement): ElementKind {
  if (element.role !== "event") return element.kind;
  if (isHouseEvent(element)) return "house";
  return element.attributes?.some(({ key }) => key === "undeveloped") ? "undeveloped" : "event";
}

/** Without a text, the attribute goes. `rank` counts among those with that key; past the last, it adds one. */
export function withAttribute(element: DraftElement, key: string, text: string | undefined, rank = 0): DraftElement {
  const { attributes: present = [], ...plain } = element;
  const index = present.flatMap((one, i) => (one.key === key ? i : []))[rank] ?? present.length;
  const attributes = present.toSpliced(index, 1, ...(text === undefined ? [] : [{ key, text }]));
  return attributes.length === 0 ? plain : { ...plain, attributes };
}

export function inputsOf(element: DraftElement | undefined): readonly string[] {
  return !element || element.role === "event" ? [] : element.inputs;
}

export function withInputs(element: DraftElement, inputs: readonly string[]): DraftElement {
  return element.role === "event" ? element : { ...element, inputs };
}

export function renamedElement(element: DraftElement, newName: (name: string) => string): DraftElement {
  return { ...withInputs(element, inputsOf(element).map(newName)), name: newName(element.name) };
}

/** What the first input is to an element that treats it unlike the others. */
export function firstInputRole(element: DraftElement): string | undefined {
  return element.role === "event" ? undefined : KINDS[element.kind].inputRoles?.[0];
}

/** For a sentence: "A, B and C", or "A, B and 5 others". */
export function listNames(names: readonly string[]): string {
  const shown = names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} others`] : names;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function findElement(draft: TreeDraft, name: string | undefined): DraftElement | undefined {
  return draft.elements.find((element) => element.name === name);
}

export function requireElement(draft: TreeDraft, name: string): DraftElement {
  const element = findElement(draft, name);
  if (!element) throw new InputError(`"${name}" is not defined`);
  return element;
}

/** The gates and links that have it as an input, gates first. */
export function usersOf(draft: TreeDraft, name: string): DraftElement[] {
  const users = draft.elements.filter((element) => inputsOf(element).includes(name));
  return users.sort((a, b) => Number(a.role === "link") - Number(b.role === "link"));
}

/** Hands out names that nothing in the draft defines or uses. */
export function nameMaker(draft: TreeDraft): (wanted: string) => string {
  const taken = new Set(draft.elements.flatMap((element) => [element.name, ...inputsOf(element)]));
  const counters = new Map<string, number>();
  return (wanted) => {
    const stem = wanted.replace(/\d+$/, "");
    let name = wanted;
    for (let count = counters.get(stem) ?? 2; taken.has(name); count++) {
      name = `${stem}${count}`;
      counters.set(stem, count);
    }
    taken.add(name);
    return name;
  };
}

/** A new event is like the last one of the draft, whose rate is likelier to suit than any constant. */
export function newElement(
  draft: TreeDraft,
  kind: ElementKind,
  name?: string,
  inputs: readonly string[] = [],
): DraftElement {
  const named = (stem: string): string => name ?? nameMaker(draft)(`${stem}1`);
  if (kind === "house") return houseEvent({ name: named("H") }, false);
  if (kind === "undeveloped") return withAttribute(newElement(draft, "event", named("U")), kind, "");
  if (kind === "event") {
    const model = draft.elements.findLast((one): one is BasicEvent => one.role === "event" && !one.house)?.lifetime;
    const isPlain = model?.kind === "exponential" || model?.kind === "probability";
    return {
      role: "event",
      name: named("E"),
      lifetime: isPlain ? model : { kind: "exponential", rate: parseValue("1") },
    };
  }
  if (isLinkKind(kind)) {
    const values = readKeys(LINK_KINDS[kind].keys ?? {}, ({ initial }) =>
      typeof initial === "string" ? parseValue(initial) : initial,
    );
    const commonCause = { model: "beta", factors: [parseValue("0.1")] } as const;
    return { role: "link", kind, name: named("L"), inputs, ...values, ...(kind === "ccf" && { commonCause }) };
  }
  return {
    role: "gate",
    kind,
    name: named("G"),
    inputs,
    ...(ALL_GATES[kind].quorum === "threshold" && { threshold: inputs.length === 1 ? 1 : 2 }),
  };
}

/** These elements and all below them, in the draft's order. */
export function subtreesOf(draft: TreeDraft, names: readonly string[]): DraftElement[] {
  const byName = new Map(draft.elements.map((element) => [element.name, element]));
  const reached = new Set(names);
  for (const name of reached) for (const input of inputsOf(byName.get(name))) reached.add(input);
  return draft.elements.filter(({ name }) => reached.has(name));
}
