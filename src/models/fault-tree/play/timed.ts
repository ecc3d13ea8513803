import { Random } from "../../../core/numeric/random.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { Clockwork, type TimedRun } from "../engines/simulation/timed-run.ts";
import type { FaultTree } from "../model/tree.ts";
import { planQuery } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { IN_WORK, type MaintenanceMachine, NO_ORDER, type TimedMove } from "../semantics/maintenance/machine.ts";
import { compileMaintenance, withGoal } from "../semantics/maintenance/net.ts";
import { NONE } from "../semantics/storm/net.ts";

const MOST_STEPS = 2000;

export interface TimedQuestion {
  /** The run ends here, or after 2,000 steps. */
  readonly until: number;
  readonly seed: number;
  /** Events that the user fails. The run before the first of them stays as it was. */
  readonly forced?: readonly { readonly time: number; readonly event: string }[];
}

/** An element between two steps. */
export interface Condition {
  readonly isDown: boolean;
  /**
   * Of an event: `worn` has completed a phase; `failed` has no order yet, as nobody has noticed; `held` is down through a
   * dependency or a common cause. `waiting` for the crew and `in work` go before those. A gate is `up` or `failed`.
   */
  readonly status: "up" | "worn" | "failed" | "held" | "waiting" | "in work";
  readonly isActive: boolean;
  /** The phases that an event has completed. */
  readonly phase?: number;
  /** The input that a spare gate uses. */
  readonly uses?: string;
}

export interface Span extends Condition {
  /** How many steps have been taken when it begins. */
  readonly step: number;
  readonly from: number;
  readonly to: number;
}

export interface TimedStep {
  readonly time: number;
  readonly kind: "wear" | "failure" | "repair" | "visit";
  /** The event, or the visits that are due. */
  readonly elements: readonly string[];
  /** What happened, in a few sentences. */
  readonly text: string;
  readonly isGoalDown: boolean;
  /** Of visits and work, so far. */
  readonly cost: number;
}

/** Plain data. */
export interface TimedPlay {
  readonly steps: readonly TimedStep[];
  /** For each event and gate in file order, spans from 0 to `end` without gaps. One step may follow another at once. */
  readonly timelines: readonly { readonly element: string; readonly spans: readonly Span[] }[];
  /** Before `until` if there were too many steps. */
  readonly end: number;
  readonly downtime: number;
  readonly failures: number;
  /** Whether the order of dependencies mattered somewhere. The run then took the first. */
  readonly hasMetChoice: boolean;
}

/** One run with a clock, on the successor function of the engines. */
export function playWithClock(
  tree: FaultTree,
  query: FaultTreeQuery,
  question: TimedQuestion,
  context: Context,
): TimedPlay {
  const compiled = compileMaintenance(tree, query.constants);
  const { net, goal } = withGoal(
    compiled,
    planQuery(tree, { ...query, measures: ["unavailability"], times: [question.until] }).goal,
  );
  let hasMetChoice = false;
  const clockwork = new Clockwork(net, new Random(question.seed), {
    onRace: () => {
      hasMetChoice = true;
    },
  });
  const { machine, schedule } = clockwork;
  const nameOf = (node: number): string => tree.elements[net.nodes[node].element].name;
  const memberGates = new Map(
    tree.elements.flatMap((one, index) =>
      one.role === "gate" && one.isMember ? [[compiled.nodeOf[one.inputs[0]], compiled.nodeOf[index]]] : [],
    ),
  );
  const hidden = new Set(memberGates.values());
  const shown = [...compiled.nodeOf].filter((node) => node !== NONE && !hidden.has(node));
  const forced = (question.forced ?? [])
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, event }) => {
      const index = shown.find((node) => nameOf(node) === event && net.nodes[node].kind === "event");
      if (index === undefined) throw new InputError(`there is no basic event "${event}" to fail`);
      return {
        time: Math.max(0, time),
        move: { kind: "age", index, to: net.nodes[index].aging.active.length } as TimedMove,
      };
    });

  const run = clockwork.start();
  const conditions = (): Condition[] =>
    shown.map((node) =>
      conditionOf(machine, run, node, memberGates.get(node) ?? node, (input) =>
        nameOf(hidden.has(input) ? net.nodes[input].inputs[0] : input),
      ),
    );
  let now = conditions();
  const open = now.map((condition) => [{ ...condition, step: 0, from: 0 }]);
  const steps: TimedStep[] = [];
  let [downtime, failures, cost] = [0, 0, 0];
  while (steps.length < MOST_STEPS) {
    context.checkpoint();
    let next = clockwork.draw(run);
    let move = clockwork.drawn;
    if (forced[0]?.time < next) ({ time: next, move } = forced.shift() as (typeof forced)[number]);
    const [end, wasDown] = [Math.min(next, question.until), run.state[goal]];
    downtime += wasDown * (end - run.time);
    clockwork.wait(run, end);
    if (next >= question.until) break;
    if ((move?.kind === "age" && machine.hasFailed(run.state, move.index)) || !clockwork.take(run, move)) continue;
    if (move?.kind === "tick" && run.state[machine.phaseAt + move.index] > 0) continue;

    const due = move ? (move.kind === "tick" ? [move.index] : []) : schedule.dueAt(run.instant);
    cost += due.reduce((sum, visit) => sum + net.visits[visit].cost, clockwork.workCost);
    if (run.state[goal] > wasDown) failures++;
    const before = now;
    now = conditions();
    const changed = [...shown.keys()].filter((i) => JSON.stringify(before[i]) !== JSON.stringify(now[i]));
    for (const i of changed) open[i].push({ ...now[i], step: steps.length + 1, from: run.time });
    const subject = due.length === 0 && move ? move.index : NONE;
    const kind =
      subject === NONE
        ? "visit"
        : move?.kind === "work"
          ? "repair"
          : machine.hasFailed(run.state, subject)
            ? "failure"
            : "wear";
    const elements =
      subject === NONE ? due.map((visit) => tree.elements[net.visits[visit].element].name) : [nameOf(subject)];
    const renewed = machine.renewed.filter((node) => node !== subject);
    const effects = [
      ...renewed.map((node) => `${nameOf(node)} is as new`),
      ...changed.flatMap((i) =>
        describeChange(nameOf(shown[i]), before[i], now[i], shown[i] === subject || renewed.includes(shown[i])),
      ),
    ];
    const opening = {
      wear: "wears",
      failure: "fails",
      repair: "is repaired",
      visit: `${due.length > 1 ? "are" : "is"} due${effects.length > 0 ? "" : ", and nothing is to be done"}`,
    }[kind];
    const text = [`${elements.join(" and ")} ${opening}`, ...effects].map((sentence) => `${sentence}.`).join(" ");
    steps.push({ time: run.time, kind, elements, text, isGoalDown: run.state[goal] === 1, cost });
  }
  const timelines = shown.map((node, i) => ({
    element: nameOf(node),
    spans: open[i].map((span, place) => ({ ...span, to: open[i][place + 1]?.from ?? run.time })),
  }));
  return { steps, timelines, end: run.time, downtime, failures, hasMetChoice };
}

/** `whole` is the node that says whether it is down, which for a member of a common-cause group is another. */
function conditionOf(
  machine: MaintenanceMachine,
  { state }: TimedRun,
  node: number,
  whole: number,
  nameOf: (node: number) => string,
): Condition {
  const common = { isDown: state[whole] === 1, isActive: machine.isActive(state, node) };
  const { kind } = machine.net.nodes[node];
  if (kind !== "event") {
    const used = kind === "spare" ? machine.usedBy(state, node) : NONE;
    return { ...common, status: common.isDown ? "failed" : "up", ...(used !== NONE && { uses: nameOf(used) }) };
  }
  const [phase, order] = [state[machine.detailAt + node], state[machine.orderAt + node]];
  const idle = machine.hasFailed(state, node) ? "failed" : common.isDown ? "held" : phase > 0 ? "worn" : "up";
  return { ...common, phase, status: order === NO_ORDER ? idle : order === IN_WORK ? "in work" : "waiting" };
}

function describeChange(name: string, before: Condition, now: Condition, isTold: boolean): string[] {
  const isNew = (status: Condition["status"]): boolean => now.status === status && before.status !== status;
  return [
    !isTold && now.isDown !== before.isDown && `${name} is ${now.isDown ? "down" : "up again"}`,
    now.uses !== undefined && now.uses !== before.uses && `${name} uses ${now.uses}`,
    isNew("waiting") && `${name} waits for the crew`,
    isNew("in work") && `Work on ${name} starts`,
  ].filter((sentence) => sentence !== false);
}
