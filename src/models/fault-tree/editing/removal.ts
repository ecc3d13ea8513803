import { plural } from "../../../core/format.ts";
import { KINDS } from "../model/kinds.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { isTie } from "../model/upkeep.ts";
import { firstInputRole, inputsOf, listNames, usersOf, withInputs } from "./elements.ts";
import type { TreeChange } from "./gestures.ts";

/** These elements, and whatever only they use. To be tested, or in a crew or a group, is no use. */
function withOrphans({ elements, top }: TreeDraft, names: readonly string[]): Set<string> {
  const byName = new Map(elements.map((element) => [element.name, element]));
  const uses = new Map<string, number>();
  const usedBy = (element: DraftElement | undefined): readonly string[] => (isTie(element) ? [] : inputsOf(element));
  for (const input of elements.flatMap(usedBy)) uses.set(input, (uses.get(input) ?? 0) + 1);
  const gone = new Set(names);
  for (const name of gone) {
    for (const input of usedBy(byName.get(name))) {
      uses.set(input, (uses.get(input) ?? 0) - 1);
      if (uses.get(input) === 0 && input !== top && byName.get(input)?.role !== "link") gone.add(input);
    }
  }
  return gone;
}

/** Why a link cannot stay. Without its trigger, a dependency would make a dependent the trigger. */
function whyBroken(link: DraftElement, gone: ReadonlySet<string>): string | undefined {
  const [inputs, role] = [inputsOf(link), firstInputRole(link)];
  if (role && gone.has(inputs[0])) return `without its ${role}`;
  const left = inputs.filter((input) => !gone.has(input)).length;
  return left < (isTie(link) ? KINDS[link.kind].arity[0] : 2) && left < inputs.length
    ? "with nothing left to act on"
    : undefined;
}

/** Removes the elements, whatever only they used, and the links that have no meaning without them. */
export function remove(draft: TreeDraft, names: readonly string[]): TreeChange {
  const gone = withOrphans(draft, names);
  const others = draft.elements.filter(({ name }) => !gone.has(name));
  const broken = new Map<string, string>();
  for (const element of others) {
    const reason = element.role === "link" && whyBroken(element, gone);
    if (reason) broken.set(element.name, reason);
  }
  const kept = others.filter(({ name }) => !broken.has(name));
  const users = kept.filter((element) => inputsOf(element).some((input) => gone.has(input)));
  const shortened = new Set(users);
  const elements = kept.map((element) =>
    shortened.has(element)
      ? withInputs(
          element,
          inputsOf(element).filter((input) => !gone.has(input)),
        )
      : element,
  );

  const losesTop = draft.top !== undefined && gone.has(draft.top);
  const named = new Set(names);
  const below = draft.elements.filter(({ name }) => gone.has(name) && !named.has(name)).length;
  const reasons = [...new Set(broken.values())].map((reason) => {
    const links = [...broken.keys()].filter((link) => broken.get(link) === reason);
    return `${reason}, ${listNames(links)} went too`;
  });
  const extras = [
    ...reasons,
    ...(users.length > names.length ? [`that changes the inputs of ${listNames(users.map(({ name }) => name))}`] : []),
    ...(losesTop && elements.length > 0 ? ["that was the top"] : []),
  ];
  const summary = `deleted ${listNames(names)}${below > 0 ? ` and ${plural(below, "element")}` : ""}`;
  const parent = usersOf(draft, names[0]).find(({ name }) => !gone.has(name) && !broken.has(name));
  return {
    draft: { ...draft, top: losesTop ? undefined : draft.top, elements },
    selection: parent ? [parent.name] : [],
    notes: below > 0 || losesTop || extras.length > 0 ? [summary, ...extras] : [],
  };
}
