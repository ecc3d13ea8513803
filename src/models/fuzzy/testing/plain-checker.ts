import type { FuzzyTrace } from "../verdict.ts";
import type { Formula } from "./random-formula.ts";
import type { PlainModel } from "./random-model.ts";

/** A formula, or its negation. */
interface Goal {
  readonly formula: Formula;
  readonly isNegated: boolean;
}

/** FzCTL and its traces by their definitions, with no cleverness at all. */
export class PlainChecker {
  private readonly model: PlainModel;
  private readonly known = new Map<Formula, number[]>();

  constructor(model: PlainModel) {
    this.model = model;
  }

  degrees(formula: Formula): number[] {
    if (!this.known.has(formula)) this.known.set(formula, this.compute(formula));
    return this.known.get(formula) as number[];
  }

  modelDegree(formula: Formula): number {
    const { one, initial } = this.model;
    return Math.min(...this.degrees(formula).map((degree, state) => Math.max(one - initial[state], degree)));
  }

  reachable(): number[] {
    const found = new Set(this.model.initial.flatMap((degree, state) => (degree > 0 ? [state] : [])));
    for (const state of found) for (const next of this.model.steps[state].keys()) found.add(next);
    return [...found];
  }

  /** What is wrong with the trace, if anything. */
  faultOf(formula: Formula, trace: FuzzyTrace | null): string | undefined {
    const { one, initial, states, steps } = this.model;
    const { kind, level, starts } = this.expectation(formula);
    if (level === 0 || !trace) return level === 0 && !trace ? undefined : "a trace is missing, or is one too many";
    if (trace.kind !== kind || trace.level * one !== level) return `expected a ${kind} at ${level}/${one}`;
    const path = trace.states.map(({ location, values }) => {
      const key = [location.slice(1), ...Object.values(values).map((value) => value * one)].join();
      return states.findIndex((state) => state.join() === key);
    });
    if (!starts.includes(path[0])) return "it starts in the wrong state";
    const degrees = path.map((state, i) => (i === 0 ? initial[state] : (steps[path[i - 1]].get(state) ?? 0)));
    if (degrees.some((degree, i) => degree !== trace.states[i].degree * one)) return "a step has the wrong degree";
    if (trace.loop !== null) degrees.push(steps[path[path.length - 1]].get(path[trace.loop]) ?? 0);
    if (degrees.slice(1).some((degree) => degree < level)) return "a step is below the level";
    const goal = { formula, isNegated: kind === "counterexample" };
    return this.shows(goal, path, trace.loop, level, starts) ? undefined : "it does not follow its goal";
  }

  private expectation(formula: Formula): { kind: string; level: number; starts: number[] } {
    const { one, initial } = this.model;
    const [degrees, degree, all] = [this.degrees(formula), this.modelDegree(formula), [...initial.keys()]];
    const { formula: top, isNegated } = stripNegations({ formula, isNegated: false });
    if (!top.operator.startsWith(isNegated ? "A" : "E")) {
      const starts = all.filter((state) => initial[state] >= one - degree && degrees[state] <= degree);
      return { kind: "counterexample", level: one - degree, starts };
    }
    const attaining = all.filter(
      (state) => initial[state] > 0 && Math.max(one - initial[state], degrees[state]) === degree,
    );
    const level = Math.min(...attaining.map((state) => degrees[state]));
    return { kind: "witness", level, starts: attaining.filter((state) => degrees[state] === level) };
  }

  /** `rivals` are the starts from which no path may be shorter. */
  private shows(given: Goal, path: number[], loop: number | null, level: number, rivals = [path[0]]): boolean {
    const { formula, isNegated } = stripNegations(given);
    const { operator, operands, count = 1 } = formula;
    const holds = (goal: Goal, state: number): boolean => {
      const degree = this.degrees(goal.formula)[state];
      return (goal.isNegated ? this.model.one - degree : degree) >= level;
    };
    const [f, g] = operands.map((operand, i) => ({
      formula: operand,
      isNegated: isNegated !== (operator === "->" && i === 0),
    }));
    const goesOn = (goal: Goal, after: number): boolean =>
      after < path.length && this.shows(goal, path.slice(after), loop === null ? null : loop - after, level);
    const stays = (goal: Goal): boolean =>
      loop !== null && loop >= 0 && new Set(path).size === path.length && path.every((state) => holds(goal, state));
    const until = (through: Goal | undefined, targets: Goal[], starts: number[]): boolean => {
      const passes = (state: number): boolean => !through || holds(through, state);
      const isTarget = (state: number): boolean => targets.every((target) => holds(target, state));
      const length = this.distance(starts, passes, isTarget, level);
      return (
        isTarget(path[length]) &&
        path.slice(0, length).every(passes) &&
        targets.some((target) => goesOn(target, length))
      );
    };
    if (!holds(given, path[0])) return false;
    if (["&", "|", "->"].includes(operator)) return goesOn(f, 0) || goesOn(g, 0);
    switch (`${isNegated ? "!" : ""}${operator}`) {
      case "EX":
      case "!AX":
        return goesOn(f, count);
      case "EF":
      case "!AG":
        return until(undefined, [f], rivals);
      case "E":
        return until(f, [g], rivals);
      case "EG":
      case "!AF":
        return stays(f);
      case "!A":
        return stays(g) || until(g, [f, g], [path[0]]);
      default:
        return path.length === 1 && loop === null;
    }
  }

  private distance(
    starts: number[],
    passes: (state: number) => boolean,
    isTarget: typeof passes,
    level: number,
  ): number {
    const distances = new Map(starts.map((state) => [state, 0]));
    for (const [state, distance] of distances) {
      if (isTarget(state)) return distance;
      for (const [next, degree] of passes(state) ? this.model.steps[state] : []) {
        if (degree >= level && !distances.has(next)) distances.set(next, distance + 1);
      }
    }
    return -1;
  }

  private compute({ operator, operands, apply, count = 1 }: Formula): number[] {
    const { one, states, steps } = this.model;
    const values = operands.map((operand) => this.degrees(operand));
    if (apply)
      return states.map((state, i) =>
        apply(
          values.map((degrees) => degrees[i]),
          state,
        ),
      );
    const next = (z: number[]): number[] =>
      steps.map((row) =>
        operator.startsWith("E")
          ? Math.max(0, ...[...row].map(([target, degree]) => Math.min(degree, z[target])))
          : Math.min(one, ...[...row].map(([target, degree]) => Math.max(one - degree, z[target]))),
      );
    if (operator.endsWith("X")) return Array.from({ length: count }).reduce(next, values[0]);
    const [zeros, ones] = [0, one].map((degree) => states.map(() => degree));
    const [f, g] = operator.endsWith("G") ? [values[0], zeros] : operator.endsWith("F") ? [ones, values[0]] : values;
    for (let z = operator.endsWith("G") ? ones : zeros; ; ) {
      const after = next(z).map((degree, state) => Math.max(g[state], Math.min(f[state], degree)));
      if (after.join() === z.join()) return z;
      z = after;
    }
  }
}

function stripNegations({ formula, isNegated }: Goal): Goal {
  return formula.operator === "!"
    ? stripNegations({ formula: formula.operands[0], isNegated: !isNegated })
    : { formula, isNegated };
}
