import { plural } from "../../../core/format.ts";
import { newNames } from "../formats/renaming.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { parametersOf, valuesOf } from "../model/values/index.ts";
import { firstInputRole, inputsOf, kindOf, listNames } from "./elements.ts";
import type { TreeChange } from "./gestures.ts";

const MOST_NOTES = 3;

/**
 * The new meanings that a change gives to elements, for the user. They are found by comparing the two drafts, so that
 * no gesture can forget one.
 */
export function consequencesOf(
  before: TreeDraft,
  { draft, renamed = new Map() }: TreeChange,
  tellsOfParameters = true,
): string[] {
  const newName = newNames(renamed);
  const old = new Map(before.elements.map((element) => [newName(element.name), element]));
  const notes = draft.elements.flatMap((element) => {
    const was = old.get(element.name);
    if (!was || was === element || kindOf(was) !== kindOf(element)) return [];
    return [
      newFirstInput(element, inputsOf(was).map(newName)),
      shrunkVote(element, was),
      tellsOfParameters ? lostParameters(element, was) : undefined,
      swappedLifetime(element, was),
    ].flatMap((note) => note ?? []);
  });
  const { top } = draft;
  const [oldTop, topElement] = [before.top && newName(before.top), draft.elements.find(({ name }) => name === top)];
  // The first element of a tree, and a new gate over its top, are plainly meant to be the top.
  const isPlain = before.elements.length === 0 || (!old.has(top) && inputsOf(topElement).includes(oldTop ?? ""));
  if (top !== undefined && top !== oldTop && !isPlain) notes.unshift(`the top is now ${top}`);
  const more = notes.length - MOST_NOTES;
  return more > 1 ? [...notes.slice(0, MOST_NOTES), `${more} more elements changed likewise`] : notes;
}

function newFirstInput(element: DraftElement, oldInputs: readonly (string | undefined)[]): string | undefined {
  const [role, [first]] = [firstInputRole(element), inputsOf(element)];
  const isPromoted = role !== undefined && first !== undefined && oldInputs.indexOf(first) > 0;
  return isPromoted ? `the ${role} of ${element.name} is now ${first}` : undefined;
}

function shrunkVote(element: DraftElement, was: DraftElement): string | undefined {
  const count = inputsOf(element).length;
  if (element.role !== "gate" || element.kind !== "vote" || count >= inputsOf(was).length) return undefined;
  const { name, threshold = 1 } = element;
  return threshold <= count
    ? `the vote ${name} is now ${threshold} of ${count}`
    : `the vote ${name} still needs ${plural(threshold, "failure")}, and has ${plural(count, "input")}`;
}

/** A rate typed in the table takes the place of a probability, and the other way round. */
function swappedLifetime(element: DraftElement, was: DraftElement): string | undefined {
  if (element.role !== "event" || was.role !== "event") return undefined;
  const [now, before] = [element.lifetime, was.lifetime];
  if (before.kind === "probability" && now.kind === "exponential")
    return `${element.name} now has a rate, in place of the probability ${before.probability.text}`;
  if (before.kind === "exponential" && now.kind === "probability")
    return `${element.name} now has a probability, in place of the rate ${before.rate.text}`;
  return undefined;
}

function lostParameters(element: DraftElement, was: DraftElement): string | undefined {
  const [kept, had] = [element, was].map(
    (one) => new Set(valuesOf(one).flatMap((value) => parametersOf(value.expression))),
  );
  const lost = [...had].filter((name) => !kept.has(name));
  return lost.length === 0
    ? undefined
    : `detached ${element.name} from the parameter${lost.length > 1 ? "s" : ""} ${listNames(lost)}`;
}
