import { type Field, fieldsAfter } from "../state.ts";
import { type Cause, type Net, NONE } from "./net.ts";

export interface Dependency extends Cause {
  readonly dependent: number;
  /** Set once its coin has come up "no". */
  readonly spent: Field;
}

export interface Layout {
  /** In words. */
  readonly width: number;
  /** An event's phase; or the place of the input that a spare gate uses, which is past the last once it is forgotten. */
  readonly detail: Int32Array;
  /** For the root of each module: whether the module is active. */
  readonly active: Int32Array;
  readonly dependencies: readonly Dependency[];
  readonly dependenciesOn: readonly (readonly Dependency[])[];
  /** In a state that a choice leads to: 1 more than the index of the dependency whose coin is about to be tossed. */
  readonly tossing: Field;
}

export function layOut(net: Net): Layout {
  const { allocate, width } = fieldsAfter(net.length);
  const detail = new Int32Array(net.length);
  const active = new Int32Array(net.length);
  const dependenciesOn = net.map(({ kind, inputs, aging, module, causes }, dependent) => {
    detail[dependent] = allocate(
      kind === "spare" ? inputs.length : Math.max(aging.active.length, aging.dormant.length) - 1,
    );
    if (module !== NONE) active[module] ||= allocate(1);
    return causes.map(({ trigger, probability, element }) => {
      return { trigger, probability, element, dependent, spent: allocate(probability < 1 ? 1 : 0) };
    });
  });
  const dependencies = dependenciesOn.flat();
  const tossing = allocate(dependencies.some(({ spent }) => spent !== 0) ? dependencies.length : 0);
  return { width: width(), detail, active, dependencies, dependenciesOn, tossing };
}
