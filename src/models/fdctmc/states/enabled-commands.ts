import type { Valuation } from "../language/term.ts";
import { type Command, type Module, NONE } from "../model.ts";

/** A module's commands, sorted by the value that their guards demand of one variable, so that few guards are tried. */
export class CommandIndex {
  private readonly variable: number;
  private readonly byValue = new Map<number, Command[]>();
  private readonly others: Command[] = [];

  constructor({ commands }: Module) {
    const counts = new Map<number, number>();
    for (const { guard } of commands) {
      if (guard.needs) counts.set(guard.needs.variable, (counts.get(guard.needs.variable) ?? 0) + 1);
    }
    this.variable = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? NONE;
    for (const command of commands) {
      const { needs } = command.guard;
      if (needs?.variable !== this.variable) this.others.push(command);
      else if (this.byValue.has(needs.value)) this.byValue.get(needs.value)?.push(command);
      else this.byValue.set(needs.value, [command]);
    }
  }

  forEachEnabled(state: Valuation, visit: (command: Command) => void): void {
    const sorted = this.variable === NONE ? undefined : this.byValue.get(state.values[this.variable]);
    if (sorted) for (const command of sorted) if (command.guard.evaluate(state)) visit(command);
    for (const command of this.others) if (command.guard.evaluate(state)) visit(command);
  }
}
