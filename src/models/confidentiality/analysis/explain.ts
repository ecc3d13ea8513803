import type { Attack, AttackRun } from "../attack.ts";
import { type StateSpace, stateAt } from "../machine/state-space.ts";
import { formatStore, storeOf } from "../machine/system.ts";
import type { Variable } from "../model.ts";

const MOST_LISTED = 4;

/** The initial states of the attack's class and, for each run, which of them can show what that run shows. */
export interface Suspects {
  readonly states: Int32Array;
  readonly canShow: readonly (readonly boolean[])[];
}

export function explain(attack: Omit<Attack, "explanation">, suspects: Suspects, space: StateSpace): string {
  const [first, second] = suspects.canShow;
  if (first.every((can, i) => can === second[i])) {
    return "Both runs start from the same state, so they differ by scheduling alone.";
  }
  const telling = [0, 1].filter((side) => suspects.canShow[side].includes(false));
  const side = telling.find((run) => attack.runs[run].next !== "end") ?? telling[0];
  const run = attack.runs[side];
  const inputs = space.system.model.variables.filter(({ level, initial }) => level === "low" && initial === undefined);
  const given = listed(
    inputs.map(({ name }) => formatStore(run.initial, [name])),
    "and",
  );
  const who = inputs.length > 0 && inputs.length <= MOST_LISTED ? `Starting with ${given}, an attacker` : "An attacker";
  return `${who} who sees ${sight(attack, run)} ${conclusion(suspects.states, suspects.canShow[side], space)}.`;
}

function sight({ observed, common }: Omit<Attack, "explanation">, { next }: AttackRun): string {
  const change = (from: readonly number[], to: readonly number[]): string =>
    listed(
      observed.flatMap((name, i) => (from[i] === to[i] ? [] : [`${name} become ${to[i]}`])),
      "and",
    );
  const subject = observed.length === 1 ? observed[0] : "the low variables";
  const last = common[common.length - 1];
  if (common.length === 1) {
    if (next === "end") return `${subject} never change`;
    return `${change(last, next)} as the first change`;
  }
  const before =
    common.length === 2 ? change(common[0], last) : `the ${common.length - 1} changes that both runs share`;
  return `${before}, and then ${next === "end" ? "no more change" : change(last, next)},`;
}

function conclusion(states: Int32Array, canShow: readonly boolean[], space: StateSpace): string {
  const { model } = space.system;
  const secrets = model.variables.filter(({ level }) => level === "high");
  const facts = secrets.flatMap((secret) => factAbout(secret, states, canShow, space) ?? []);
  if (facts.length > 0) return `learns that ${listed(facts.slice(0, MOST_LISTED), "and")}`;
  const excluded = stateAt(space, states[canShow.indexOf(false)]);
  const inputs = secrets.filter(({ initial }) => initial === undefined);
  return `can rule out the start ${space.system.nameOf(excluded) ?? formatStore(storeOf(inputs, excluded))}`;
}

/** What is left of one secret's values, if any are ruled out. */
function factAbout(
  { name, field }: Variable,
  states: Int32Array,
  canShow: readonly boolean[],
  { words, system }: StateSpace,
): string | undefined {
  const values = new Float64Array(states).map((state) => field.get(words, state * system.width));
  const possible = distinct(values.filter((_, i) => canShow[i]));
  const all = distinct(values);
  if (possible.length === all.length) return undefined;
  const [least, most] = [possible[0], possible[possible.length - 1]];
  if (possible.length === 1) return `${name} = ${least}`;
  if (all[all.indexOf(least) + possible.length - 1] === most) {
    if (least === all[0]) return `${name} ≤ ${most}`;
    return most === all.at(-1) ? `${name} ≥ ${least}` : `${least} ≤ ${name} ≤ ${most}`;
  }
  if (possible.length === all.length - 1) return `${name} ≠ ${all.find((value, i) => value !== possible[i])}`;
  if (possible.length <= MOST_LISTED) return `${name} is ${listed(Array.from(possible, String), "or")}`;
  return `${name} is one of only ${possible.length} of its ${all.length} values`;
}

function distinct(values: Float64Array): Float64Array {
  return values.toSorted().filter((value, i, sorted) => value !== sorted[i - 1]);
}

function listed(items: readonly string[], conjunction: string): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}
