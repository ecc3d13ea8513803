import { type Command, nodeId } from "../model.ts";
import { type Expression, namesIn } from "../syntax/tree.ts";
import { destinations } from "./arrows.ts";
import type { Location } from "./location.ts";

/** A node that is no state: "any state", or a value that other variables compute. */
export interface Hub {
  readonly id: string;
  readonly name: string;
}

/**
 * A move that is drawn, and edited in the text: a variable follows a command that is drawn in full elsewhere, or its
 * next value is computed. Commands that make the same jump share it.
 */
export interface Jump {
  readonly id: string;
  /** The ids of states or hubs. */
  readonly source: string;
  readonly target: string;
  readonly commands: Command[];
  /** "own" carries its one command's label. "result" leads from a computed value to a state that it may be. */
  readonly role: "own" | "follower" | "result";
  readonly branch: number;
  /** What the jump asks of other variables. */
  condition: string;
}

/** The jumps of one automaton, as they are collected. */
export class Jumps {
  readonly hubs = new Map<string, Hub>();
  readonly all = new Map<string, Jump>();
  private readonly location: Location;

  constructor(location: Location) {
    this.location = location;
  }

  /** For a command that is drawn here, under this key, or else follows one elsewhere. */
  add(command: Command, key?: string): void {
    const { location } = this;
    const { name } = location.variable;
    const sources = location.sourcesOf(command.syntax.guard);
    for (const branch of command.branches.keys()) {
      const update = location.updateIn(command, branch);
      if (!update && !key) continue;
      const isBlind = !update || namesIn(update).every((used) => location.nameOf(used) !== name);
      const isFromAll = !key && isBlind && sources.length === location.values.length && sources.length > 2;
      for (const value of sources) {
        const source = isFromAll ? this.hub(`${name}=*`, "any state") : nodeId(name, value);
        const found = update ? destinations(location, update, value) : [{ target: value, conditions: [] }];
        const ends = found?.map(({ target, conditions }) => ({ target: nodeId(name, target), conditions })) ?? [
          { target: this.computed(command, update as Expression, value), conditions: [] },
        ];
        const rest = key ? location.restOf(command.syntax.guard, value).map((part) => location.show(part)) : [];
        for (const { target, conditions } of ends) {
          if (!key && target === nodeId(name, value)) continue;
          const id = key ? `${key}/${value}/${branch}/${target}` : `${source}>${target}`;
          const condition = [...rest, ...conditions].join(" & ");
          this.join(command, { id, source, target, role: key ? "own" : "follower", branch, condition });
        }
      }
    }
  }

  private computed(command: Command, update: Expression, value: number): string {
    const { location } = this;
    const { name } = location.variable;
    const shown = `${name}' = ${location.show(update)}`;
    const source = this.hub(shown, shown);
    const [least, most] = location.boundsOf(update, value);
    for (const result of location.values.filter((candidate) => least <= candidate && candidate <= most)) {
      const target = nodeId(name, result);
      this.join(command, { id: `${source}>${target}`, source, target, role: "result", branch: 0, condition: "" });
    }
    return source;
  }

  private hub(id: string, name: string): string {
    this.hubs.set(id, { id, name });
    return id;
  }

  private join(command: Command, jump: Omit<Jump, "commands">): void {
    const known = this.all.get(jump.id) ?? { ...jump, commands: [] };
    this.all.set(jump.id, known);
    if (!known.commands.includes(command)) known.commands.push(command);
    // A condition that one state settles is still open in the others. Two different ones are left to the text.
    if (jump.condition && known.condition !== jump.condition) known.condition = known.condition ? "…" : jump.condition;
  }
}
