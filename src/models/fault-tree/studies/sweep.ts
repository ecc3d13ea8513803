import type { BasicEvent, FaultTree, TreeDraft } from "../model/tree.ts";
import { evaluate, parseValue } from "../model/values/index.ts";
import { type ValueKey, valuesOfEvent, withValues } from "./event-values.ts";

/** What a sweep turns: a parameter, or one number of an event. */
export interface Knob {
  readonly name: string;
  readonly key: ValueKey | "parameter";
}

const SWEPT_KEYS: readonly ValueKey[] = ["rate", "probability", "scale", "repair"];

/** Each with its present value, where that is a plain number. */
export function knobsOf(draft: TreeDraft, constants: Readonly<Record<string, number>>): (Knob & { value?: number })[] {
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
    ...draft.elements.flatMap((element) => (element.role === "event" ? ofEvent(element) : [])),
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

/** Evenly spaced, on a logarithmic scale unless an end is 0. */
export function sweepValues(from: number, to: number, steps: number): number[] {
  const at = (share: number): number => (from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share);
  return Array.from({ length: steps + 1 }, (_, step) => Number(at(step / steps).toPrecision(6))).sort((a, b) => a - b);
}
