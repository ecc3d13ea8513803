import { type Branch, type Command, isClock, type Model, NO_ACTION, NONE } from "../model.ts";
import { numberCode } from "../terms/term.ts";
import type { Packing } from "./packing.ts";
import { canLead, SUM_TOLERANCE } from "./successors.ts";

/** Beyond this many moves in the code, the interpreter's index of guards is the faster way. */
const MAX_WRITTEN_MOVES = 4000;
/** JavaScript engines do not optimise a long function. */
const FUNCTION_LENGTH = 6000;
/** The states of a batch are looked up together, which hides the wait for memory. */
export const BATCH = 256;

const GIVE_UP = "return -1;";

type Part = (count: number) => number;

/**
 * `Successors` for packed states, as generated JavaScript. The code is made of numbers and operators alone: no name or
 * other text of the model enters it. It gives up on a state with any fault, which the interpreter then describes.
 */
export class CompiledMoves {
  /** The moves of the batch so far. The targets are packed, end to end. */
  count = 0;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
  readonly actions: Int32Array;
  readonly clocks: Int32Array;
  private readonly load: (words: Int32Array, at: number) => void;
  private readonly parts: readonly Part[];
  private readonly width: number;
  /** By event, and last for a `dtmc`: how many combinations are enabled. */
  private readonly shares: Int32Array;
  private readonly clockOf: Int32Array;
  private readonly hasShares: boolean;

  /** Nothing where the model is too large to write out, or the page forbids generated code. */
  static of(model: Model, packing: Packing): CompiledMoves | undefined {
    const groups = commandGroups(model);
    const branchesIn = (commands: readonly Command[]): number =>
      commands.reduce((sum, { branches }) => sum + branches.length, 0);
    const moves = groups.reduce((sum, group) => sum + group.reduce((all, own) => all * branchesIn(own), 1), 0);
    if (moves > MAX_WRITTEN_MOVES || groups.flat(2).some(({ guard }) => guard.code === undefined)) return undefined;
    const writer = new Writer(model, packing);
    try {
      return new CompiledMoves(
        model,
        packing,
        groups.map((group) => writer.group(group, [])),
        moves,
      );
    } catch (error) {
      // What a content security policy throws, and what code that is nested too deeply does.
      if (error instanceof EvalError || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private constructor(model: Model, packing: Packing, blocks: readonly string[], moves: number) {
    const capacity = BATCH + moves;
    this.width = packing.width;
    [this.targets, this.weights] = [new Int32Array(capacity * this.width), new Float64Array(capacity)];
    [this.actions, this.clocks] = [new Int32Array(capacity), new Int32Array(capacity)];
    this.shares = new Int32Array(model.events.length + 1);
    this.clockOf = this.shares.map((_, event) => (model.events[event] && isClock(model.events[event]) ? event : NONE));
    this.hasShares = model.isDiscrete || model.events.length > 0;
    const bodies = [""];
    for (const block of blocks) {
      if (bodies[bodies.length - 1].length + block.length > FUNCTION_LENGTH) bodies.push(block);
      else bodies[bodies.length - 1] += block;
    }
    const copies = Array.from({ length: this.width }, (_, word) => `p[${word}]=words[at+${word}];`);
    const unpacks = model.variables.map((_, variable) => {
      const { word, shift, mask, low } = packing.fieldOf(variable);
      return `v[${variable}]=((p[${word}]>>>${shift})&${mask})+(${low});`;
    });
    const functions = [
      `(words,at)=>{${copies.join("")}${unpacks.join("")}}`,
      ...bodies.map((body) => `(n)=>{${body}return n;}`),
    ];
    const arrays = [new Int32Array(model.variables.length), new Int32Array(this.width), this.targets, this.weights];
    const source = `"use strict";const [v,p,targets,weights,actions,events,shares]=arrays;return [${functions.join()}];`;
    [this.load, ...this.parts] = new Function("arrays", source)([...arrays, this.actions, this.clocks, this.shares]);
  }

  /** Adds the moves of a state to the batch, unless it gives up. */
  add(words: Int32Array, state: number): boolean {
    const { parts, shares, weights, clocks } = this;
    if (this.hasShares) for (let i = 0; i < shares.length; i++) shares[i] = 0;
    this.load(words, state * this.width);
    let count = this.count;
    for (let i = 0; i < parts.length && count >= 0; i++) count = parts[i](count);
    if (count < 0) return false;
    for (let move = this.count; this.hasShares && move < count; move++) {
      if (clocks[move] === NONE) continue;
      weights[move] /= shares[clocks[move]];
      clocks[move] = this.clockOf[clocks[move]];
    }
    this.count = count;
    return true;
  }
}

/** What moves together: of each module that takes part, the commands to choose from. */
function commandGroups({ modules }: Model): Command[][][] {
  const lone: Command[][][] = [];
  const byAction = new Map<number, Command[][]>();
  for (const command of modules.flatMap(({ commands }) => commands)) {
    const group = byAction.get(command.action);
    if (command.action === NO_ACTION) lone.push([[command]]);
    else if (!group) byAction.set(command.action, [[command]]);
    else if (group[group.length - 1][0].module === command.module) group[group.length - 1].push(command);
    else group.push([command]);
  }
  return [...lone, ...byAction.values()];
}

class Writer {
  private readonly model: Model;
  private readonly packing: Packing;

  constructor(model: Model, packing: Packing) {
    [this.model, this.packing] = [model, packing];
  }

  group(modules: readonly (readonly Command[])[], chosen: readonly Command[]): string {
    if (chosen.length === modules.length) return this.combination(chosen);
    const options = modules[chosen.length];
    return options.map((command) => `if(${command.guard.code}){${this.group(modules, [...chosen, command])}}`).join("");
  }

  private combination(commands: readonly Command[]): string {
    const { events, isDiscrete } = this.model;
    const [led, second] = commands.filter(({ event }) => event !== NONE);
    if (!canLead(commands)) return "";
    if (second || commands.some(({ branches }) => branches.some(({ weight }) => !weight.code))) return GIVE_UP;
    const event = led?.event ?? (isDiscrete ? events.length : NONE);
    const rate = led && !isClock(events[event]) ? (events[event].value ?? 0) : 1;
    if (!(rate >= 0 && Number.isFinite(rate))) return GIVE_UP;
    const lines = [`let whole=${numberCode(rate)};`, event === NONE ? "" : `shares[${event}]++;`];
    for (const [i, { branches }] of commands.entries()) {
      const names = branches.map((_, j) => `w${i}_${j}`);
      for (const [j, { weight }] of branches.entries()) {
        lines.push(`const ${names[j]}=${weight.code};if(!(${names[j]}>=0&&${names[j]}<1/0))${GIVE_UP}`);
      }
      const sum = `(${names.join("+")})`;
      if (event !== NONE) lines.push(`if(Math.abs(${sum}-1)>${SUM_TOLERANCE})${GIVE_UP}whole/=${sum};`);
    }
    const moves = (taken: readonly Branch[], weight: string): string => {
      if (taken.length === commands.length) return this.move(taken, weight, commands[0].action, event);
      const { branches } = commands[taken.length];
      return branches.map((branch, j) => moves([...taken, branch], `${weight}*w${taken.length}_${j}`)).join("");
    };
    return lines.join("") + moves([], "whole");
  }

  private move(branches: readonly Branch[], weight: string, action: number, event: number): string {
    const { model, packing } = this;
    const assignments = branches.flatMap((branch) => branch.assignments);
    const isShared = new Set(assignments.map(({ variable }) => variable)).size < assignments.length;
    if (isShared || assignments.some(({ value }) => !value.code)) return `if(${weight}>0)${GIVE_UP}`;
    const words = Array.from({ length: packing.width }, (_, word) => `p[${word}]`);
    const updates = assignments.map(({ variable, value }, i) => {
      const { word, shift, mask, low } = packing.fieldOf(variable);
      words[word] = `(${words[word]}&${~(mask << shift)}|(t${i}-(${low}))<<${shift})`;
      const fits = `t${i}>=${low}&&t${i}<=${model.variables[variable].high}&&(t${i}|0)===t${i}`;
      return `const t${i}=${value.code};if(!(${fits}))${GIVE_UP}`;
    });
    const stores = words.map((code, word) => `targets[n*${packing.width}+${word}]=${code};`);
    const columns = `weights[n]=w;actions[n]=${action};events[n]=${event};n++;`;
    return `{const w=${weight};if(w>0){if(w===1/0)${GIVE_UP}${updates.join("")}${stores.join("")}${columns}}}`;
  }
}
