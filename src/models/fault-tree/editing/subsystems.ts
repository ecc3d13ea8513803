// The gestures that are about subsystems as such. Like all others, they take the draft with its copies.
import { groupBy } from "../../../core/collections/group-by.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { DraftElement, Instance, Subsystem, TreeDraft, Use } from "../model/tree.ts";
import { dottedHeads, isInstance, outlineSubsystems } from "../transform/subsystem-outlines.ts";
import { spellOut } from "../transform/subsystems.ts";
import { Bodies, MODEL, withArgument } from "./bodies.ts";
import { findElement, inputsOf, listNames, nameMaker, requireElement, subtreesOf } from "./elements.ts";
import { attach, checkedName, type Place, type Rewriting, type TreeChange } from "./gestures.ts";

export function subsystemsOf(draft: TreeDraft): readonly Subsystem[] {
  return draft.written?.subsystems ?? [];
}

/** The instances of a subsystem, by their names on the canvas. */
export function instancesOf({ elements }: TreeDraft, subsystem: string): string[] {
  const names = elements.flatMap(({ copy }) => {
    const depth = copy?.subsystems.indexOf(subsystem) ?? -1;
    return copy && depth >= 0 ? copy.path.slice(0, depth + 1).join(".") : [];
  });
  return [...new Set(names)];
}

/** An instance's statement, and what it may set. */
export interface InstanceInfo {
  readonly statement: Instance;
  readonly subsystem: Subsystem;
  /** The subsystem in whose definition the statement stands, if in any. */
  readonly within?: string;
  /** The outer names that it may bind. */
  readonly outerNames: readonly string[];
  /** Those of its parameters that are the rate of an event, and so may be typed with a unit. */
  readonly rates: readonly string[];
}

/** Undefined unless the element is the output of an instance. */
export function instanceAt(draft: TreeDraft, name: string): InstanceInfo | undefined {
  const { path = [], subsystems = [] } = findElement(draft, name)?.copy ?? {};
  const depth = subsystems.findIndex((_, i) => path.slice(0, i + 1).join(".") === name);
  if (depth < 0 || !draft.written) return undefined;
  const outlines = outlineSubsystems(draft.written);
  const [outline, within] = [outlines.get(subsystems[depth]), subsystems[depth - 1]];
  const statement = findElement(outlines.get(within)?.subsystem ?? draft.written, path[depth]);
  return outline && isInstance(statement)
    ? {
        statement,
        subsystem: outline.subsystem,
        within,
        outerNames: [...outline.freeNames],
        rates: outline.subsystem.elements.flatMap(ratesOf),
      }
    : undefined;
}

function ratesOf(element: DraftElement): string[] {
  if (element.role !== "event") return [];
  return ["rate" in element.lifetime ? element.lifetime.rate : undefined, element.repair].flatMap(
    (value) => value?.text ?? [],
  );
}

function requireInstance(draft: TreeDraft, name: string): InstanceInfo {
  const info = instanceAt(draft, name);
  if (!info) throw new InputError(`"${name}" is no instance of a subsystem`);
  return info;
}

function rewritten(rewriting: Rewriting, more: Omit<TreeChange, "draft"> = {}): TreeChange {
  const { draft, errors } = spellOut(rewriting.written);
  if (errors.length > 0) throw new InputError(errors[0].message);
  return { draft, rewriting, ...more };
}

function checkedSubsystemName(draft: TreeDraft, wanted: string): string {
  const name = checkedName(wanted);
  if (name.includes('"')) throw new InputError("a name cannot have a quote");
  if (subsystemsOf(draft).some((one) => one.name === name))
    throw new InputError(`there is already a subsystem "${name}"`);
  return name;
}

/** The statements of the model that only this element has below it, and the links among them. */
function ownStatements(draft: TreeDraft, root: string): Set<string> {
  const statementOf = new Map(draft.elements.map(({ name, copy }) => [name, copy?.path[0] ?? name]));
  const own = new Set(subtreesOf(draft, [root]).map(({ name }) => statementOf.get(name)));
  if (draft.top !== root) own.delete(statementOf.get(draft.top ?? ""));
  // A plain link outside can name a copy. Whatever else uses an element shares it, and so keeps it outside.
  const users = draft.elements.filter(({ role, copy }) => role === "gate" || copy);
  const inputsBy = groupBy(users, ({ name }) => statementOf.get(name));
  const outside = new Set([...inputsBy.keys()].filter((statement) => !own.has(statement)));
  for (const statement of outside) {
    for (const input of (inputsBy.get(statement) ?? []).flatMap(inputsOf).map((name) => statementOf.get(name))) {
      if (input !== root && own.delete(input)) outside.add(input);
    }
  }
  for (const link of draft.elements) {
    const isInner =
      link.role === "link" && link.inputs.length > 0 && link.inputs.every((input) => own.has(statementOf.get(input)));
    if (isInner && !link.copy) own.add(link.name);
  }
  return new Set([...own].filter((name) => name !== undefined));
}

/** The one of a selection that has all the others below it. */
export function topmostOf(draft: TreeDraft, names: readonly string[]): string {
  const outputs = names.filter((name) => requireElement(draft, name).role !== "link");
  const below = new Set(subtreesOf(draft, outputs).flatMap(inputsOf));
  const roots = outputs.filter((name) => !below.has(name));
  if (roots.length !== 1)
    throw new InputError("a subsystem has one output: select one gate, or first wrap the selection in one");
  return roots[0];
}

/** The element becomes an instance of a new subsystem, which holds all that only it uses. No number changes. */
export function makeSubsystem(draft: TreeDraft, root: string, wanted: string): TreeChange {
  const name = checkedSubsystemName(draft, wanted);
  const output = requireElement(draft, root);
  if (output.role === "link") throw new InputError(`"${root}" has no output, so it cannot stand for a subsystem`);
  if (output.copy && output.copy.path[0] !== root)
    throw new InputError(`"${root}" is a part of the instance ${output.copy.path[0]}`);
  const own = ownStatements(draft, root);
  // `PumpA-Seal` under `PumpA` becomes `Seal`.
  const fresh = nameMaker(draft);
  const locals = new Map([[root, fresh("Output")]]);
  for (const old of own) {
    const rest = old.startsWith(root) ? /^[-_. ](.+)/.exec(old.slice(root.length))?.[1] : undefined;
    if (old !== root) locals.set(old, rest !== undefined && fresh(rest) === rest && !/^\d/.test(rest) ? rest : old);
  }
  const inside = (mention: string): string | undefined => {
    const head = [mention, ...dottedHeads(mention)].find((one) => locals.has(one));
    const isWhole = head === mention || (head !== undefined && instanceAt(draft, head) !== undefined);
    return head !== undefined && isWhole ? locals.get(head) + mention.slice(head.length) : undefined;
  };
  const outside = (mention: string): string =>
    mention === root || inside(mention) === undefined ? mention : `${root}.${inside(mention)}`;
  const [definition, model] = [(mention: string) => inside(mention) ?? mention, outside].map((newName) => {
    const bodies = new Bodies(draft.written ?? draft);
    bodies.mapMentions((mention, within) => (within === MODEL ? newName(mention) : mention));
    return bodies.close();
  });
  const members = [
    requireElement(definition, root),
    ...definition.elements.filter((one) => own.has(one.name) && one.name !== root),
  ];
  const subsystem = {
    name,
    parameters: [],
    elements: members.map((one) => ({ ...one, name: locals.get(one.name) as string })),
  };
  const elements = model.elements.flatMap((element) =>
    element.name === root
      ? newInstance(root, { subsystem: name, arguments: [] })
      : own.has(element.name)
        ? []
        : element,
  );
  const written = { ...model, elements, subsystems: [...(model.subsystems ?? []), subsystem] };
  const renamed = new Map(
    draft.elements.flatMap(({ name: old }) => (outside(old) === old ? [] : [[old, outside(old)] as const])),
  );
  const moved = new Map([...locals].filter(([old]) => old !== root));
  const change = rewritten({ written, renamings: new Map([[name, moved]]) }, { renamed, selection: [root] });
  checkSameInputs(draft, change);
  const shared = outlineSubsystems(written).get(name)?.freeNames ?? [];
  const names = [...shared].filter((one) => findElement(draft, one));
  const notes = [
    `${root} is now an instance of the subsystem ${name}`,
    ...(names.length > 0 ? [`its instances share ${listNames(names)}`] : []),
  ];
  return { ...change, notes };
}

/** For the gestures that only move statements, where one name could come to hide another. */
function checkSameInputs(before: TreeDraft, { draft, renamed }: TreeChange): void {
  const newName = (name: string): string => renamed?.get(name) ?? name;
  const after = new Map(draft.elements.map((element) => [element.name, inputsOf(element).join("\n")]));
  const changed = before.elements.find((old) => after.get(newName(old.name)) !== inputsOf(old).map(newName).join("\n"));
  if (changed) throw new InputError(`that would change the inputs of "${changed.name}"; do it in the text`);
}

function newInstance(name: string, use: Use): Instance {
  return { role: "gate", kind: "or", name, inputs: [], use };
}

/** `ChannelB` follows `ChannelA`, and `Pump3` follows `Pump2`. */
function nextName(draft: TreeDraft, subsystem: string): string {
  const last = instancesOf(draft, subsystem).at(-1)?.split(".").at(-1) ?? `${subsystem}1`;
  const successor = last.replace(/(?<=.)[A-Y]$/, (letter) => String.fromCharCode(letter.charCodeAt(0) + 1));
  return nameMaker(draft)(successor);
}

export function placeInstance(draft: TreeDraft, subsystem: string, place: Place, like?: Instance): TreeChange {
  const instance = newInstance(nextName(draft, subsystem), like?.use ?? { subsystem, arguments: [] });
  return attach(draft, [instance], [instance], place);
}

/** Without a text, the instance goes back to what the subsystem says. */
export function setArgument(draft: TreeDraft, instance: string, name: string, text: string | undefined): TreeChange {
  const { statement, within } = requireInstance(draft, instance);
  const bodies = new Bodies(draft.written as TreeDraft);
  bodies.of(within ?? MODEL).elements.set(statement.name, withArgument(statement, name, text));
  const isShared = within !== undefined && instancesOf(draft, within).length > 1;
  return rewritten(
    { written: bodies.close() },
    { notes: isShared ? [`changed the subsystem ${within}, and so all its instances`] : [] },
  );
}

export function renameSubsystem(draft: TreeDraft, old: string, wanted: string): TreeChange {
  if (wanted === old || !draft.written) return { draft };
  const name = checkedSubsystemName(draft, wanted);
  const follow = (element: DraftElement): DraftElement =>
    isInstance(element) && element.use.subsystem === old
      ? { ...element, use: { ...element.use, subsystem: name } }
      : element;
  const subsystems = subsystemsOf(draft).map((one) => ({
    ...one,
    name: one.name === old ? name : one.name,
    elements: one.elements.map(follow),
  }));
  const written = { ...draft.written, elements: draft.written.elements.map(follow), subsystems };
  return rewritten({ written, renamedSubsystems: new Map([[old, name]]) });
}

/** The copies become elements of the model, under the names that they had. A subsystem goes with its last use. */
export function detach(draft: TreeDraft, instance: string): TreeChange {
  const { subsystem, within } = requireInstance(draft, instance);
  if (within) throw new InputError(`"${instance}" is a part of the subsystem ${within}; detach the instance around it`);
  const own = draft.elements.filter(({ copy }) => copy?.path[0] === instance);
  const aliases = new Set(dottedHeads(`${own[0].copy?.path.join(".")}.`));
  const bodies = new Bodies(draft.written as TreeDraft);
  bodies.mapMentions((name, body) => (body === MODEL && aliases.has(name) ? instance : name));
  const model = bodies.close();
  const elements = model.elements.flatMap((element) =>
    element.name === instance ? own.map(({ copy: _, ...plain }) => plain) : element,
  );
  const statements = [elements, ...subsystemsOf(draft).map((one) => one.elements)].flat();
  const isUsed = statements.some((one) => isInstance(one) && one.use.subsystem === subsystem.name);
  const subsystems = model.subsystems?.filter(({ name }) => isUsed || name !== subsystem.name);
  const notes = [
    `detached ${instance} from ${subsystem.name}${isUsed ? "" : ", which had no other instance and went too"}`,
  ];
  const change = rewritten(
    { written: { ...model, elements, subsystems: subsystems?.length ? subsystems : undefined } },
    { notes },
  );
  checkSameInputs(draft, change);
  return change;
}
