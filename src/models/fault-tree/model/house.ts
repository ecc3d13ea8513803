// House events: switches, which are basic events that have failed from the start or never do.
import { InputError } from "../../../core/runtime/errors.ts";
import { isHouseEvent } from "./traits.ts";
import type { BasicEvent, Named, TreeElement, Value } from "./tree.ts";

export type Setting = number | string | boolean;

const TRUTH: ReadonlyMap<string, boolean> = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

export function houseEvent({ name, range, description, attributes, copy }: Named, isOn: boolean): BasicEvent {
  const text = isOn ? "1" : "0";
  const probability: Value = { text, expression: { kind: "number", decimal: text } };
  return {
    role: "event",
    name,
    ...(range && { range }),
    ...(description !== undefined && { description }),
    ...(attributes && { attributes }),
    ...(copy && { copy }),
    lifetime: { kind: "probability", probability },
    house: true,
  };
}

/** Undefined for anything but a house event. */
export function houseState(element: TreeElement<unknown, unknown>): boolean | undefined {
  if (!isHouseEvent(element) || element.role !== "event" || element.lifetime.kind !== "probability") return undefined;
  const { probability } = element.lifetime;
  return probability === 1 || (probability as Value).text === "1";
}

interface Holder {
  readonly elements: readonly TreeElement<unknown, unknown>[];
  readonly parameters: readonly string[];
}

/** Those of the constants that set house events. Where a parameter has the same name, `true` and `false` do. */
export function switchesIn(
  { elements, parameters }: Holder,
  constants: Readonly<Record<string, Setting>> = {},
): Map<string, boolean> {
  const switches = new Map<string, boolean>();
  const isNumeric = ([name, setting]: [string, Setting]): boolean =>
    parameters.includes(name) && !/^(true|false)$/i.test(String(setting));
  const settings = new Map(Object.entries(constants).filter((entry) => !isNumeric(entry)));
  for (const element of settings.size > 0 ? elements : []) {
    const setting = settings.get(element.name);
    if (setting === undefined || !isHouseEvent(element)) continue;
    const isOn = TRUTH.get(String(setting).toLowerCase());
    if (isOn === undefined)
      throw new InputError(`the house event "${element.name}" is true or false, not "${setting}"`);
    switches.set(element.name, isOn);
  }
  return switches;
}
