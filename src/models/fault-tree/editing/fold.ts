// Gestures act on a tree with its copies, as the user sees it. This carries their changes back into the definitions.
// A number changes in its own instance only, through a parameter. Anything else changes the definition, and says so.
import { groupBy } from "../../../core/collections/group-by.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { newNames } from "../formats/renaming.ts";
import type { DraftElement, Instance, TreeDraft, Value } from "../model/tree.ts";
import { defaultOf, parametersOf, parseValue, valuesOf } from "../model/values/index.ts";
import { mapElementValues } from "../model/values/map-values.ts";
import { namesInValue } from "../model/values/substitute.ts";
import { isInstance } from "../transform/subsystem-outlines.ts";
import { spellOut } from "../transform/subsystems.ts";
import { Bodies, MODEL, withArgument } from "./bodies.ts";
import { inputsOf, listNames, withInputs } from "./elements.ts";
import type { TreeChange } from "./gestures.ts";
import { parameterNameFor } from "./make-parameter.ts";

/** The instances around a statement, outermost first. The model itself has none. */
interface Scope {
  readonly instances: readonly string[];
  readonly subsystems: readonly string[];
}

/** A statement in a scope. */
interface Site extends Scope {
  readonly local: string;
}

const THE_MODEL: Scope = { instances: [], subsystems: [] };
const bodyOf = ({ subsystems }: Scope): string => subsystems.at(-1) ?? MODEL;
const fullName = ({ instances, local }: Site): string => [...instances, local].join(".");
const keyOf = (site: Site): string => `${bodyOf(site)}\n${site.local}`;

/** The statement that made the instance at this depth. */
function enclosing({ instances, subsystems }: Scope, depth = instances.length - 1): Site {
  return { instances: instances.slice(0, depth), subsystems: subsystems.slice(0, depth), local: instances[depth] };
}

function waysTo(site: Site): Site[] {
  return [...site.instances.map((_, depth) => enclosing(site, depth)), site];
}

/** The statement that says what an element is, and the one that names it. They differ for an instance's output. */
function sitesOf({ name, copy }: DraftElement): { logic: Site; naming: Site } {
  const { path, subsystems } = copy ?? { path: [name], subsystems: [] };
  const logic = { instances: path.slice(0, -1), subsystems, local: path[path.length - 1] };
  return { logic, naming: waysTo(logic).find((site) => fullName(site) === name) ?? logic };
}

function logicOf(
  element: DraftElement,
  newName: (name: string) => string | undefined,
  spell = (value: Value) => value.text,
): string {
  const { name: _, range, copy, description, attributes, ...logic } = mapElementValues(element, spell);
  const fields = Object.entries({ ...logic, inputs: inputsOf(element).map(newName) });
  return JSON.stringify(fields.filter(([, field]) => field !== undefined).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** All that each instance of a subsystem comes to, as a text to compare. */
function copiesByInstance({ elements }: TreeDraft, subsystem: string): Map<string, string> {
  const texts = new Map<string, string>();
  for (const element of elements) {
    const { name, copy, description, attributes } = element;
    const depth = copy?.subsystems.indexOf(subsystem) ?? -1;
    if (!copy || depth < 0) continue;
    const instance = copy.path.slice(0, depth + 1).join(".");
    const text = JSON.stringify([name, description, attributes]) + logicOf(element, String);
    texts.set(instance, (texts.get(instance) ?? "") + text);
  }
  return texts;
}

/** The same change, with what it does to the other copies. It is an InputError if no definition can say it. */
export function foldCopies(before: TreeDraft, change: TreeChange): TreeChange {
  return new Folder(before, change).fold();
}

class Folder {
  private readonly before: TreeDraft;
  private readonly change: TreeChange;
  private readonly bodies: Bodies;
  private readonly newName: (old: string) => string | undefined;
  private readonly wanted: ReadonlyMap<string, DraftElement>;
  private readonly renamings = new Map<string, Map<string, string>>();
  private readonly instances = new Map<string, Set<string>>();
  /** By the names that the gesture gave. */
  private readonly sites = new Map<string, { logic: Site; naming: Site; was?: DraftElement }>();
  /** The statements that have changed for all their copies. */
  private readonly shared = new Map<string, string>();
  private readonly notes = new Set<string>();

  constructor(before: TreeDraft, change: TreeChange) {
    this.before = before;
    this.change = change;
    this.bodies = new Bodies(before.written as TreeDraft);
    this.newName = newNames(change.renamed ?? new Map());
    this.wanted = new Map(change.draft.elements.map((element) => [element.name, element]));
    for (const { copy } of before.elements) {
      for (const [depth, subsystem] of copy?.subsystems.entries() ?? []) {
        const known = this.instances.get(subsystem) ?? new Set();
        this.instances.set(subsystem, known.add(copy?.path.slice(0, depth + 1).join(".") as string));
      }
    }
  }

  fold(): TreeChange {
    const { bodies, change, before } = this;
    this.removeAndRename();
    const added = this.placeNewElements();
    const { parameters } = bodies.of(MODEL);
    parameters.clear();
    for (const name of change.draft.parameters) parameters.set(name, defaultOf(change.draft, name));
    const changed = this.changeStatements();
    for (const element of added) this.write(element, this.siteOf(element.name), new Map(), new Map());
    const { top } = change.draft;
    if (top !== (before.top && this.newName(before.top))) bodies.top = top && this.finalName(top);

    const { top: newTop, elements, parameters: declared, defaults, subsystems } = bodies.close();
    const written = {
      ...change.draft,
      written: undefined,
      top: newTop,
      elements,
      parameters: declared,
      defaults,
      subsystems,
    };
    const { draft, errors } = spellOut(written);
    if (errors.length > 0) throw new InputError(errors[0].message);
    this.verify(draft, changed);
    for (const subsystem of new Set(this.shared.values())) {
      const names = [...(this.instances.get(subsystem) ?? [])];
      if (names.length < 2) continue;
      const [old, made] = [before, draft].map((tree) => copiesByInstance(tree, subsystem));
      const spared = new Set(names.filter((name) => old.get(name) === made.get(name)));
      const reached = names.filter((name) => !spared.has(name));
      if (reached.length === 0) continue;
      const rest = spared.size > 0 ? `, but not ${listNames([...spared])}, where it is overridden` : "";
      this.notes.add(`changed the subsystem ${subsystem}, and so ${listNames(reached)}${rest}`);
    }
    const renamed = [...this.sites].flatMap(([name, { was }]) =>
      was && was.name !== this.finalName(name) ? [[was.name, this.finalName(name)] as const] : [],
    );
    const { positions, selection, notes = [] } = change;
    return {
      ...change,
      draft,
      rewriting: { written, renamings: this.renamings },
      renamed: new Map(renamed),
      selection: selection?.map((name) => this.finalName(name)),
      positions:
        typeof positions === "object"
          ? new Map([...positions].map(([name, point]) => [this.finalName(name), point]))
          : positions,
      notes: [...notes, ...this.notes],
    };
  }

  private siteOf(name: string): Site {
    return this.sites.get(name)?.logic as Site;
  }

  private finalName(name: string): string {
    const naming = this.sites.get(name)?.naming;
    return naming ? fullName(naming) : name;
  }

  private statementAt(site: Site): DraftElement {
    return this.bodies.of(bodyOf(site)).elements.get(site.local) as DraftElement;
  }

  private put(site: Site, statement: DraftElement): void {
    this.bodies.of(bodyOf(site)).elements.set(site.local, statement);
  }

  private share(site: Site): void {
    if (bodyOf(site) !== MODEL) this.shared.set(keyOf(site), bodyOf(site));
  }

  private removeAndRename(): void {
    const all = this.before.elements.map((was) => ({ was, name: this.newName(was.name) ?? "", ...sitesOf(was) }));
    const gone = all.filter(({ name }) => !this.wanted.has(name)).map(({ naming }) => naming);
    const goneNames = new Set(gone.map(fullName));
    // What lies in an instance that goes is no loss to the definition.
    const removed = gone.filter(
      (site) =>
        !waysTo(site)
          .slice(0, -1)
          .some((outer) => goneNames.has(fullName(outer))),
    );
    const removedKeys = new Set(removed.map(keyOf));
    const kept = all.filter(({ logic }) => !waysTo(logic).some((site) => removedKeys.has(keyOf(site))));
    for (const site of removed) {
      this.bodies.of(bodyOf(site)).elements.delete(site.local);
      this.share(site);
    }
    for (const { was, name, naming } of kept) {
      if (name === was.name) continue;
      const renamed = this.renamings.get(bodyOf(naming)) ?? new Map<string, string>();
      this.renamings.set(bodyOf(naming), renamed.set(naming.local, localName(name, naming)));
      this.share(naming);
    }
    this.bodies.rename(this.renamings);
    const moved = (site: Site): Site => {
      const names = waysTo(site).map((step) => this.renamings.get(bodyOf(step))?.get(step.local) ?? step.local);
      return { ...site, instances: names.slice(0, -1), local: names[names.length - 1] };
    };
    for (const { was, name, logic, naming } of kept)
      this.sites.set(name, { was, logic: moved(logic), naming: moved(naming) });
  }

  /** A new element belongs where its first user does, and a new link where all its inputs do. */
  private placeNewElements(): DraftElement[] {
    const old = new Set(this.before.elements.map(({ name }) => this.newName(name)));
    const unplaced = new Map([...this.wanted].filter(([name]) => !old.has(name)));
    const added = [...unplaced.values()];
    const place = (name: string, scope: Scope): void => {
      const { elements } = this.bodies.of(bodyOf(scope));
      const outer = this.bodies.outlines.get(bodyOf(scope))?.freeNames;
      const stem = localName(name, scope);
      let local = stem;
      for (let count = 2; elements.has(local) || outer?.has(local); count++)
        local = stem.replace(/\d*$/, String(count));
      const site = { instances: scope.instances, subsystems: scope.subsystems, local };
      this.put(site, unplaced.get(name) as DraftElement);
      unplaced.delete(name);
      this.sites.set(name, { logic: site, naming: site });
    };
    // The iterator sees the sites that are added on the way.
    for (const [name, { logic }] of this.sites) {
      for (const input of inputsOf(this.wanted.get(name))) if (unplaced.has(input)) place(input, logic);
    }
    for (const [name, element] of unplaced) {
      const [first, ...others] =
        element.role === "link" ? element.inputs.map((input) => this.sites.get(input)?.naming ?? THE_MODEL) : [];
      const isInside =
        others.length > 0 && others.every(({ instances }) => instances.join(".") === first.instances.join("."));
      place(name, isInside ? first : THE_MODEL);
    }
    return added;
  }

  /** What the statements of a scope call an element. */
  private mention(name: string, scope: Scope): string {
    const target = this.sites.get(name);
    const depth = scope.instances.length;
    if (depth === 0) return this.finalName(name);
    if (target && scope.instances.every((instance, i) => target.logic.instances[i] === instance)) {
      const way = waysTo(target.logic).slice(depth, Math.max(depth, target.naming.instances.length) + 1);
      return way.map(({ local }) => local).join(".");
    }
    const outer = this.mention(name, enclosing(scope));
    const instance = this.statementAt(enclosing(scope)) as Instance;
    return instance.use.arguments.find(({ text }) => text === outer)?.name ?? outer;
  }

  /** Inputs and values that stay keep the spelling that the definition gave them. */
  private write(
    element: DraftElement,
    site: Site,
    mentions: ReadonlyMap<string | undefined, string>,
    values: ReadonlyMap<Value, Value>,
  ): void {
    const {
      copy: _,
      description,
      attributes,
      ...logic
    } = mapElementValues(element, (value) => values.get(value) ?? value);
    const inputs = inputsOf(element).map((input) => mentions.get(input) ?? this.mention(input, site));
    const notes = this.statementAt(site);
    this.put(site, {
      ...withInputs(logic, inputs),
      name: site.local,
      description: notes.description,
      attributes: notes.attributes,
    });
    this.share(site);
  }

  /** Returns the names of the elements that the gesture has changed. */
  private changeStatements(): Set<string> {
    const pairs = [...this.sites].flatMap(([name, { was, logic, naming }]) => {
      const element = this.wanted.get(name);
      if (!was || !element || (element === was && !this.change.renamed?.size)) return [];
      return [{ was, element, logic, naming, statement: this.statementAt(logic) }];
    });
    const changed = pairs.filter(({ was, element }) => logicOf(was, this.newName) !== logicOf(element, String));
    const edits: { site: Site; slot: number; value: Value }[] = [];
    for (const { was, element, logic, statement } of changed) {
      const [oldValues, spelt] = [valuesOf(was), valuesOf(statement)];
      if (logicOf(was, this.newName, () => "") === logicOf(element, String, () => "")) {
        for (const [slot, value] of valuesOf(element).entries()) {
          if (value.text !== oldValues[slot].text) edits.push({ site: logic, slot, value });
        }
        continue;
      }
      const mentions = new Map(inputsOf(was).map((input, i) => [this.newName(input), inputsOf(statement)[i]]));
      this.write(element, logic, mentions, new Map(oldValues.map((value, i) => [value, spelt[i]])));
    }
    const alike = groupBy(edits, ({ site, slot, value }) => `${keyOf(site)}\n${slot}\n${value.text}`);
    for (const group of alike.values()) {
      const isShared = this.change.isShared || group.length === this.instances.get(bodyOf(group[0].site))?.size;
      for (const { site, slot, value } of group) {
        const statement = this.statementAt(site);
        const given = this.valueFor(site, valuesOf(statement)[slot], value, isShared);
        let index = 0;
        this.put(
          site,
          mapElementValues(statement, (old) => (index++ === slot ? given : old)),
        );
        if (isShared) this.shared.set(keyOf(site), this.shared.get(keyOf(site)) ?? MODEL);
      }
    }
    for (const { was, element, logic, naming } of pairs) {
      for (const key of ["description", "attributes"] as const) {
        if (JSON.stringify(was[key]) === JSON.stringify(element[key])) continue;
        const site = element[key] === undefined && this.statementAt(naming)[key] === undefined ? logic : naming;
        this.put(site, { ...this.statementAt(site), [key]: element[key] });
        this.share(site);
      }
    }
    return new Set(changed.map(({ element }) => element.name));
  }

  /** What a statement that has `present` must have for this copy to get `wanted`. It sets arguments to that end. */
  private valueFor(site: Site, present: Value, wanted: Value, isShared: boolean): Value {
    const subsystem = bodyOf(site);
    if (subsystem === MODEL) return wanted;
    const { parameters } = this.bodies.of(subsystem);
    const mentioned = parametersOf(present.expression);
    const isOwn = parameters.has(present.text) && this.countMentions(subsystem, present.text) === 1;
    if (!isOwn && (isShared || this.instances.get(subsystem)?.size === 1)) {
      const lost = mentioned.filter((name) => parameters.has(name));
      if (lost.length > 0) this.notes.add(`detached ${site.local} from the parameter ${listNames(lost)}`);
      this.share(site);
      return wanted;
    }
    if (!isOwn && mentioned.length > 0) {
      throw new InputError(
        `in the subsystem ${subsystem}, "${site.local}" has ${present.text}; set ${listNames(mentioned)} for the instance, or detach it`,
      );
    }
    const taken = [
      ...parameters.keys(),
      ...this.change.draft.parameters,
      ...(this.bodies.outlines.get(subsystem)?.freeNames ?? []),
    ];
    const name = isOwn ? present.text : parameterNameFor({ elements: [], parameters: taken }, site.local, "rate");
    if (!isOwn)
      this.notes.add(`gave the subsystem ${subsystem} the parameter ${name}, so that its instances can differ`);
    if (!isOwn) parameters.set(name, present);
    const outer = enclosing(site);
    const given = (this.statementAt(outer) as Instance).use.arguments.find((argument) => argument.name === name);
    if (!given && isShared && parametersOf(wanted.expression).length === 0) {
      parameters.set(name, wanted);
      this.share(site);
    } else {
      const old = given ? parseValue(given.text) : (parameters.get(name) as Value);
      const { text } = this.valueFor(outer, old, wanted, isShared);
      this.put(outer, withArgument(this.statementAt(outer) as Instance, name, text));
    }
    return parseValue(name);
  }

  private countMentions(subsystem: string, parameter: string): number {
    const texts = [...this.bodies.of(subsystem).elements.values()].flatMap((element) =>
      (isInstance(element) ? element.use.arguments : valuesOf(element)).map(({ text }) => text),
    );
    return texts.flatMap(namesInValue).filter((name) => name === parameter).length;
  }

  /** Names can hide each other, so the text is trusted only once its copies are seen to be what was wanted. */
  private verify(draft: TreeDraft, changed: ReadonlySet<string>): void {
    const made = new Map(draft.elements.map((element) => [element.name, element]));
    for (const [name, { logic, was }] of this.sites) {
      const [wanted, got] = [this.wanted.get(name), made.get(this.finalName(name))];
      if (!wanted || isInstance(wanted) || (was && !changed.has(name) && this.shared.has(keyOf(logic)))) continue;
      if (got && logicOf(got, String) === logicOf(wanted, (input) => this.finalName(input))) continue;
      throw new InputError(
        `no change to the subsystems does just that to "${name}"; detach its instance, or edit the text`,
      );
    }
  }
}

function localName(name: string, { instances }: Scope): string {
  const prefix = instances.map((instance) => `${instance}.`).join("");
  return name.startsWith(prefix) && name !== prefix ? name.slice(prefix.length) : name;
}
