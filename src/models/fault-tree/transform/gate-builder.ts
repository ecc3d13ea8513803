import { formatCount } from "../../../core/format.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { houseEvent } from "../model/house.ts";
import { CONNECTIVES, type GateFormula, isConnective } from "../model/kinds.ts";
import { isStaticTree } from "../model/traits.ts";
import type { FaultTree, Gate, GateKind, Proposition, TreeElement } from "../model/tree.ts";
import type { Goal } from "../query/goal.ts";

/** House events that a path has set, by name. */
export type Houses = ReadonlyMap<string, boolean>;

export const NO_HOUSES: Houses = new Map();
const MAX_MADE = 500_000;

/** A tree to analyse, and the goal to ask about where that is not its top. */
export interface Aim {
  readonly tree: FaultTree;
  readonly event?: string;
}

/** Adds gates above those of a tree. Each method gives the index of an element. */
export class GateBuilder {
  private readonly base: FaultTree;
  private readonly elements: TreeElement[];
  private readonly indices: Map<string, number>;
  private readonly known = new Map<string, number>();
  /** For each setting of house events, what stands for each element under it. */
  private readonly copies = new Map<string, Map<number, number>>();

  constructor(tree: FaultTree) {
    this.base = { ...tree, risk: undefined };
    this.elements = [...tree.elements];
    this.indices = new Map(tree.elements.map(({ name }, index) => [name, index]));
    // A member of a common-cause group is down by any cause.
    for (const [index, element] of tree.elements.entries())
      if (element.role === "gate" && element.isMember) this.indices.set(tree.elements[element.inputs[0]].name, index);
  }

  /** With all that has been added. */
  get tree(): FaultTree {
    return { ...this.base, elements: this.elements };
  }

  constant(value: boolean): number {
    return this.add(String(value), (name) => houseEvent({ name }, value));
  }

  gate(kind: GateKind, inputs: readonly number[], threshold?: number): number {
    if (inputs.length <= 1 && (kind === "and" || kind === "or")) return inputs[0] ?? this.constant(kind === "and");
    const make = (name: string): Gate => ({ role: "gate", name, kind, inputs, threshold, anonymous: true });
    return this.add(`${kind}${threshold ?? ""} ${inputs}`, make);
  }

  element(name: string, houses = NO_HOUSES): number {
    const index = this.indices.get(name) as number;
    if (houses.size === 0) return index;
    const key = JSON.stringify([...houses].sort());
    const copies = this.copies.get(key) ?? new Map<number, number>();
    this.copies.set(key, copies);
    return this.copy(index, houses, copies);
  }

  proposition(formula: Proposition, houses = NO_HOUSES): number {
    if (formula.kind === "constant") return this.constant(formula.value);
    if (formula.kind === "element") return this.element(formula.name, houses);
    const { kind, threshold } = formula;
    const inputs = formula.operands.map((operand) => this.proposition(operand, houses));
    return isConnective(kind)
      ? this.spelt(CONNECTIVES[kind].expand(inputs, formula))
      : this.gate(kind, inputs, threshold);
  }

  goal(goal: Goal): number {
    if (goal.kind === "failed") return goal.element;
    const operands = goal.kind === "not" ? [goal.operand] : goal.operands;
    return this.gate(
      goal.kind,
      operands.map((operand) => this.goal(operand)),
    );
  }

  /** In a dynamic tree a new gate could activate a spare, so there the added gates become a goal. */
  aimAt(root: number): Aim {
    return isStaticTree(this.base)
      ? { tree: { ...this.tree, top: root } }
      : { tree: this.base, event: this.text(root) };
  }

  private text(index: number, within?: GateKind): string {
    const element = this.elements[index];
    if (index < this.base.elements.length) return `"${element.name}"`;
    if (element.role !== "gate") {
      const top = this.text(this.base.top);
      return `(${top} ${index === this.known.get("true") ? "|" : "&"} !${top})`;
    }
    const { kind, inputs } = element;
    if (kind === "not") return `!${this.text(inputs[0])}`;
    if (kind !== "and" && kind !== "or") throw new Error(`a goal has no ${kind}`);
    const joined = inputs.map((input) => this.text(input, kind)).join(kind === "and" ? " & " : " | ");
    return within === kind ? joined : `(${joined})`;
  }

  private spelt([kind, ...operands]: GateFormula): number {
    const inputs = operands.map((operand) => (typeof operand === "number" ? operand : this.spelt(operand)));
    return typeof kind === "number" ? this.gate("vote", inputs, kind) : this.gate(kind, inputs);
  }

  /** Only the gates above a house event that is set are copied. */
  private copy(root: number, houses: Houses, copies: Map<number, number>): number {
    for (const pending = [root]; pending.length > 0; ) {
      const index = pending[pending.length - 1];
      const element = this.elements[index];
      if (!copies.has(index) && element.role === "gate") {
        const before = pending.length;
        for (const input of element.inputs) if (!copies.has(input)) pending.push(input);
        if (pending.length > before) continue;
        const inputs = element.inputs.map((input) => copies.get(input) as number);
        const isSame = inputs.every((input, place) => input === element.inputs[place]);
        copies.set(index, isSame ? index : this.gate(element.kind, inputs, element.threshold));
      } else if (!copies.has(index)) {
        const value = houses.get(element.name);
        copies.set(index, value === undefined ? index : this.constant(value));
      }
      pending.pop();
    }
    return copies.get(root) as number;
  }

  private add(key: string, make: (name: string) => TreeElement): number {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    if (this.known.size >= MAX_MADE) {
      const cause = `size limit: the sequences need more than ${formatCount(MAX_MADE)} gates`;
      throw new LimitError("size", `${cause}; set fewer house events on their paths`);
    }
    // No file can spell a name with a line break.
    const index = this.elements.push(make(`formula\n${this.elements.length}`)) - 1;
    this.known.set(key, index);
    return index;
  }
}
