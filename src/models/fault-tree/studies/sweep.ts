import type { BasicEvent, DraftElement, FaultTree, TreeDraft } from "../model/tree.ts";
import { isTie } from "../model/upkeep.ts";
import { defaultBindings } from "../model/values/evaluate.ts";
import { evaluate, parametersOf, parseValue, valuesOf } from "../model/values/index.ts";
import { checkRanges } from "../model/values/ranges.ts";
import { type ValueKey, valuesOfEvent, withValues } from "./event-values.ts";

/** What a sweep turns: a parameter, or one number of an event. */
export interface Knob {
  readonly name: string;
  readonly key: ValueKey | "parameter";
}

const SWEPT_KEYS: readonly ValueKey[] = ["rate", "probability", "scale", "repair"];

/** Each with its present value, where that is a plain number. */
export function knobsOf(draft: TreeDraft, constants: Readonly<Record<string, number>>): (Knob & { value?: number })[] {
  // The members of a common-cause group must stay equal, so only a parameter can turn their numbers.
  const grouped = new Set(draft.elements.flatMap((one) => (isTie(one) && one.kind === "ccf" ? one.inputs : [])));
  const ofEvent = (event: BasicEvent): (Knob & { value?: number })[] => {
    const values = valuesOfEvent(event);
    return SWEPT_KEYS.flatMap((key) => {
      const value = values[key];
      if (!value) return [];
      return [{ name: event.name, key, value: value.expression.kind === "number" ? evaluate(value) : undefined }];
    });
  };
  return [
    ...draft.parameters.map((name) => ({ name, key: "parameter" as const, value: constants[name] })),
    ...draft.elements.flatMap((element) =>
      element.role === "event" && !grouped.has(element.name) ? ofEvent(element) : [],
    ),
  ];
}

export function withEventValue(tree: FaultTree, name: string, key: ValueKey, value: number): FaultTree {
  const elements = tree.elements.map((element) =>
    element.role === "event" && element.name === name
      ? withValues(element, { [key]: parseValue(String(value)) })
      : element,
  );
  return { ...tree, elements };
}

/** Why the tree would be broken with the knob at this value, if it would. */
export function objectionTo(
  { elements }: TreeDraft,
  constants: Readonly<Record<string, number>>,
  { name, key }: Knob,
  value: number,
): string | undefined {
  const usesIt = (element: DraftElement): boolean =>
    valuesOf(element).some(({ expression }) => parametersOf(expression).includes(name));
  const touched =
    key === "parameter"
      ? elements.filter(usesIt)
      : elements.flatMap((event) =>
          event.role === "event" && event.name === name
            ? [withValues(event, { [key]: parseValue(String(value)) })]
            : [],
        );
  const values = Object.entries(key === "parameter" ? { ...constants, [name]: value } : constants);
  const bindings = defaultBindings(Object.fromEntries(values.map(([of, at]) => [of, parseValue(String(at))])));
  return touched.flatMap((element) => checkRanges(element, bindings)).find(({ severity }) => severity === "error")
    ?.message;
}

const HALVINGS = 24;

/** The wanted ends, each drawn towards the knob's present value until the tree allows it. */
export function sweepEnds(
  draft: TreeDraft,
  constants: Readonly<Record<string, number>>,
  knob: Knob & { value?: number },
  wanted: readonly number[],
): number[] {
  const isAllowed = (value: number): boolean => objectionTo(draft, constants, knob, value) === undefined;
  return wanted.map((end) => {
    if (isAllowed(end)) return end;
    let [good, bad] = [knob.value ?? 0, end];
    // Rounded at each step, so that a limit such as 1 is hit exactly.
    for (let step = 0; step < HALVINGS; step++) {
      const middle = Number(((good + bad) / 2).toPrecision(3));
      if (isAllowed(middle)) good = middle;
      else bad = middle;
    }
    return [Number(bad.toPrecision(2)), good].find(isAllowed) ?? good;
  });
}

/** Evenly spaced, on a logarithmic scale unless an end is 0. */
export function sweepValues(from: number, to: number, steps: number): number[] {
  const at = (share: number): number => (from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share);
  return Array.from({ length: steps + 1 }, (_, step) => Number(at(step / steps).toPrecision(6))).sort((a, b) => a - b);
}
