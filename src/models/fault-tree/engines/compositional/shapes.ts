import type { Context } from "../../../../core/runtime/context.ts";
import { unfold } from "./behaviour.ts";
import { compose, type Wiring } from "./compose.ts";
import type { Imc } from "./imc.ts";
import { minimise } from "./minimise.ts";
import type { Member } from "./network.ts";

/** An I/O-IMC apart from the names of its signals. Equal subtrees have one shape. */
export interface Shape {
  readonly id: number;
  readonly imc: Imc;
  /** Its states before it was minimised. */
  readonly statesBefore: number;
}

/** Builds each shape once. */
export class Shapes {
  private readonly known = new Map<string, Shape>();
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  get count(): number {
    return this.known.size;
  }

  ofMember({ behaviour, name }: Member): Shape {
    const imc = unfold(behaviour, name, this.context);
    const key = [imc.isOutput, imc.rowStart, imc.labels, imc.targets, imc.weights, imc.marks].join(" ");
    return this.known.get(key) ?? this.remember(key, imc);
  }

  ofProduct(left: Shape, right: Shape, wiring: Wiring, maxStates: number): Shape {
    const key = [left.id, right.id, wiring.left, wiring.right, wiring.result].join(" ");
    return this.known.get(key) ?? this.remember(key, compose(left.imc, right.imc, wiring, this.context, maxStates));
  }

  private remember(key: string, imc: Imc): Shape {
    const shape = { id: this.known.size, imc: minimise(imc, this.context), statesBefore: imc.size };
    this.known.set(key, shape);
    return shape;
  }
}
