import { formatCount, formatNumber } from "../../../core/format.ts";
import { type InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { type Assignment, type Command, isClock, type Model, NO_ACTION, NONE } from "../model.ts";
import { NO_STATE, type Valuation } from "../terms/term.ts";
import { GuardIndex } from "./guard-index.ts";
import { stateFault } from "./state-fault.ts";

const MAX_MOVES_PER_STATE = 1_000_000;
export const SUM_TOLERANCE = 1e-6;

/** One way out of a state. The generator reuses the object and its arrays. */
export interface Move {
  /** The clock that takes it, or `NONE` for an exponential move. */
  clock: number;
  action: number;
  /** A rate; or a probability, in a `dtmc` or given that the clock rings. */
  weight: number;
  readonly target: Int32Array;
  /** One from each module that takes part, and the branch of each. */
  commands: readonly Command[];
  readonly branches: number[];
}

/** The semantics of commands. The explorer, the simulator and the player all get their moves here. */
export class Successors {
  private readonly model: Model;
  private readonly indexes: readonly GuardIndex<Command>[];
  /** How many modules mention each action. */
  private readonly partners: Int32Array;
  private readonly move: Move;
  private state = NO_STATE;
  private visit: (move: Move) => void = () => {};
  private moves = 0;
  private mayBeOutOfRange = false;
  private readonly combinations: (readonly Command[])[] = [];
  /** For each action met in this state: its enabled commands, module by module. */
  private readonly offers = new Map<number, Command[][]>();
  /** How many combinations of each event are enabled. */
  private readonly shares = new Map<number, number>();
  private readonly writes: Int32Array;

  constructor(model: Model) {
    this.model = model;
    this.indexes = model.modules.map(({ commands }) => new GuardIndex(commands));
    this.partners = new Int32Array(model.actions.length);
    for (const { commands } of model.modules) {
      for (const action of new Set(commands.map((command) => command.action))) this.partners[action]++;
    }
    const target = new Int32Array(model.variables.length);
    this.writes = target.slice();
    this.move = { clock: NONE, action: NO_ACTION, weight: 0, target, commands: [], branches: [] };
  }

  forEach(state: Valuation, visit: (move: Move) => void): void {
    const { move, combinations, shares } = this;
    this.state = state;
    this.visit = visit;
    this.moves = 0;
    this.mayBeOutOfRange = false;
    this.findCombinations();
    for (let i = 0; i < move.target.length; i++) {
      move.target[i] = state.values[i];
      this.writes[i] = 0;
    }
    const { events, isDiscrete } = this.model;
    const choices = isDiscrete ? combinations.filter(canLead).length : 1;
    for (const commands of combinations) {
      const event = this.eventOf(commands);
      move.commands = commands;
      move.action = commands[0].action;
      move.clock = event !== NONE && isClock(events[event]) ? event : NONE;
      if (event !== NONE) this.branch(0, this.eventWeight(event, commands) / (shares.get(event) as number));
      else if (canLead(commands)) this.branch(0, isDiscrete ? this.normalised(1 / choices, commands) : 1);
    }
  }

  private readonly offer = (command: Command): void => {
    const { action } = command;
    if (action === NO_ACTION || this.partners[action] === 1) {
      this.combinations.push([command]);
      return;
    }
    const modules = this.offers.get(action);
    if (!modules) this.offers.set(action, [[command]]);
    else if (modules[modules.length - 1][0].module === command.module) modules[modules.length - 1].push(command);
    else modules.push([command]);
  };

  private findCombinations(): void {
    const { combinations, offers, shares } = this;
    combinations.length = 0;
    if (offers.size > 0) offers.clear();
    if (shares.size > 0) shares.clear();
    for (const index of this.indexes) index.forEachEnabled(this.state, this.offer);
    for (const [action, modules] of offers) {
      if (modules.length < this.partners[action]) continue;
      const count = modules.reduce((product, commands) => product * commands.length, 1);
      this.checkMoves((combinations.length + count) * modules.length);
      for (let choice = 0; choice < count; choice++) combinations.push(nthCombination(modules, choice));
    }
    for (const commands of combinations) {
      const event = this.eventOf(commands);
      if (event !== NONE) shares.set(event, (shares.get(event) ?? 0) + 1);
    }
  }

  private eventOf(commands: readonly Command[]): number {
    let found = NONE;
    for (let i = 0; i < commands.length; i++) {
      const { event, syntax } = commands[i];
      if (event === NONE) continue;
      if (found !== NONE) {
        const names = `${this.model.events[found].name} and ${this.model.events[event].name}`;
        throw this.fault(`two events synchronise: ${names}`, syntax.range, "write -> for all but one of them");
      }
      found = event;
    }
    return found;
  }

  private eventWeight(event: number, commands: readonly Command[]): number {
    const { value = 0, syntax } = this.model.events[event];
    return this.normalised(isClock(this.model.events[event]) ? 1 : this.checkWeight(value, syntax.range), commands);
  }

  /** The weight over the sums of the commands' probabilities, which may be a little off. */
  private normalised(whole: number, commands: readonly Command[]): number {
    let weight = whole;
    for (const command of commands) {
      let sum = 0;
      for (let i = 0; i < command.branches.length; i++) sum += this.weightOf(command, i);
      if (Math.abs(sum - 1) > SUM_TOLERANCE * (1 + 1e-9)) {
        throw this.fault(`probabilities must sum to 1, but these sum to ${formatNumber(sum, 9)}`, command.syntax.range);
      }
      weight /= sum;
    }
    return weight;
  }

  private weightOf(command: Command, branch: number): number {
    return this.checkWeight(
      command.branches[branch].weight.evaluate(this.state),
      command.syntax.branches[branch].range,
    );
  }

  private checkWeight(weight: number, range: Range): number {
    if (weight >= 0 && weight < Number.POSITIVE_INFINITY) return weight;
    const cause = weight < 0 ? "negative rate or probability" : "a rate or probability must be a finite number, not";
    throw this.fault(`${cause} ${formatNumber(weight)}`, range);
  }

  /** Takes each branch of the commands from `depth` on, and undoes its updates afterwards. */
  private branch(depth: number, weight: number): void {
    const { move, writes } = this;
    if (weight === 0) return;
    if (depth === move.commands.length) {
      this.checkMoves(++this.moves);
      move.weight = this.checkWeight(weight, move.commands[0].syntax.range);
      if (this.mayBeOutOfRange) this.checkBounds();
      this.visit(move);
      return;
    }
    const command = move.commands[depth];
    for (let i = 0; i < command.branches.length; i++) {
      const factor = this.weightOf(command, i);
      if (factor === 0) continue;
      const { assignments } = command.branches[i];
      move.branches[depth] = i;
      for (let j = 0; j < assignments.length; j++) this.assign(assignments[j]);
      this.branch(depth + 1, weight * factor);
      for (let j = 0; j < assignments.length; j++) {
        const { variable } = assignments[j];
        if (--writes[variable] === 0) move.target[variable] = this.state.values[variable];
      }
    }
  }

  /** An update that leaves its range counts only once no partner has dropped the move with a weight of 0. */
  private assign({ variable, value: term, range }: Assignment): void {
    const { target } = this.move;
    const { low, high, name } = this.model.variables[variable];
    const exact = term.evaluate(this.state);
    const value = exact >= low && exact <= high && Number.isInteger(exact) ? exact : high + 1;
    if (this.writes[variable]++ > 0 && target[variable] !== value) {
      throw this.fault(`two synchronised commands give ${name} different values`, range);
    }
    target[variable] = value;
    if (value > high) this.mayBeOutOfRange = true;
  }

  private checkBounds(): void {
    const { commands, branches, target } = this.move;
    for (let depth = 0; depth < commands.length; depth++) {
      for (const { variable, value, range } of commands[depth].branches[branches[depth]].assignments) {
        const { low, high, name } = this.model.variables[variable];
        if (target[variable] <= high) continue;
        throw this.fault(`${name} is out of range: ${value.evaluate(this.state)} is not in ${low}..${high}`, range);
      }
    }
  }

  private checkMoves(count: number): void {
    if (count <= MAX_MOVES_PER_STATE) return;
    const size = formatCount(MAX_MOVES_PER_STATE);
    throw new LimitError(
      "size",
      `size limit: one state has more than ${size} moves; synchronise fewer choices at once`,
    );
  }

  private fault(cause: string, range: Range, cure?: string): InputError {
    return stateFault(this.model, this.state.values, cause, range, cure);
  }
}

/** Slaves do nothing by themselves. */
export function canLead(commands: readonly Command[]): boolean {
  return commands.some((command) => !command.isSlave);
}

function nthCombination(modules: readonly (readonly Command[])[], choice: number): Command[] {
  let rest = choice;
  return modules.map((commands) => {
    const command = commands[rest % commands.length];
    rest = Math.floor(rest / commands.length);
    return command;
  });
}
