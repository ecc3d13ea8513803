import { NONE } from "../model.ts";
import type { Term, Valuation } from "../terms/term.ts";

/** Commands or costs, sorted by the value that their guards demand of one variable, so that few guards are tried. */
export class GuardIndex<Item extends { readonly guard: Term }> {
  private readonly variable: number;
  private readonly byValue = new Map<number, Item[]>();
  private readonly others: Item[] = [];

  constructor(items: readonly Item[]) {
    const counts = new Map<number, number>();
    for (const { guard } of items) {
      if (guard.needs) counts.set(guard.needs.variable, (counts.get(guard.needs.variable) ?? 0) + 1);
    }
    this.variable = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? NONE;
    for (const item of items) {
      const { needs } = item.guard;
      if (needs?.variable !== this.variable) this.others.push(item);
      else if (this.byValue.has(needs.value)) this.byValue.get(needs.value)?.push(item);
      else this.byValue.set(needs.value, [item]);
    }
  }

  forEachEnabled(state: Valuation, visit: (item: Item) => void): void {
    const sorted = this.variable === NONE ? undefined : this.byValue.get(state.values[this.variable]);
    if (sorted) for (const item of sorted) if (item.guard.evaluate(state)) visit(item);
    for (const item of this.others) if (item.guard.evaluate(state)) visit(item);
  }
}
