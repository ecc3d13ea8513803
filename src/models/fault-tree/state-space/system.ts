import { plainRates } from "../storm/aging.ts";
import { NONE, netNode, reversibleNodes } from "../storm/net.ts";
import type { Chain } from "./chain.ts";
import { type Chances, Combiner } from "./combiner.ts";
import { type Decomposition, type DynamicPart, decompose, gateAbove } from "./decompose.ts";
import { type Block, buildLayer, type Layer } from "./layer.ts";
import { type Part, type PartSpec, partFor, type Workshop } from "./parts.ts";
import { coinSource, exponentialSource, type Side, type Source } from "./source.ts";
import { type Subnet, standardized, subnet } from "./subnet.ts";

/** One use of a part in the tree. Equal parts share their `part`, but each has its own elements in `spec`. */
export interface Placement {
  readonly part: Part;
  readonly spec: PartSpec;
  readonly dynamic?: DynamicPart;
}

/** The least that a part is given, however many there are. */
const LEAST_WORK = 50_000;

/** Some outputs of a net, as independent sources under a static layer; or else the one output of a single chain. */
export class System {
  readonly decomposition?: Decomposition;
  private readonly layer?: Layer;
  private readonly suppliers: readonly (Placement | Source)[];
  private readonly workshop: Workshop;
  private combiner?: Combiner;

  /** With `forced`, the net is split into parts. With `stops`, it stays whole, and a run ends when its output fails. */
  constructor(question: Subnet, shape: { forced: readonly number[] } | { stops: boolean }, workshop: Workshop) {
    this.workshop = workshop;
    if ("stops" in shape) {
      this.suppliers = [this.place({ ...question, stops: shape.stops })];
      return;
    }
    const decomposition = decompose(question, shape.forced);
    this.decomposition = decomposition;
    this.layer = buildLayer(decomposition, question.outputs, workshop.context);
    const reversible = reversibleNodes(decomposition.net);
    this.suppliers = this.layer.blocks.map((block) => this.supplierOf(block, decomposition, reversible));
  }

  get placements(): Placement[] {
    return this.suppliers.filter((supplier) => "part" in supplier);
  }

  get isComplete(): boolean {
    return this.placements.every(({ part }) => part.chain?.isComplete);
  }

  get hasChoices(): boolean {
    return this.placements.some(({ part }) => part.chain?.hasChoices);
  }

  /** The chain of a system that is whole. */
  get wholeChain(): Chain | undefined {
    return this.layer ? undefined : this.placements[0].part.chain;
  }

  /** Explores the parts, which share the budget. All else needs this first. */
  advance(budget: number): void {
    const parts = [...new Set(this.placements.map(({ part }) => part))];
    for (const part of parts) part.advance(Math.min(budget, LEAST_WORK));
    const open = parts.filter(({ chain }) => !chain?.isComplete);
    for (const part of open) part.advance(budget / open.length);
    this.combiner = undefined;
  }

  /** The parts that have both choices and several outputs. Their extremes cannot be combined. */
  tangled(): DynamicPart[] {
    return this.placements.flatMap(({ part, dynamic }) =>
      dynamic && dynamic.outputs.length > 1 && part.chain?.hasChoices ? [dynamic] : [],
    );
  }

  /** For each tangled part, a gate to force into it so that it has fewer outputs; NONE if there is none. */
  gatesToForce(): number[] {
    const { decomposition } = this;
    return this.tangled().map((part) => (decomposition ? gateAbove(decomposition, part) : NONE));
  }

  chancesAt(times: readonly number[], side: Side): Chances[] {
    const { context } = this.workshop;
    const sources = this.sources();
    if (!this.layer) {
      return sources[0]
        .distributions(times, side, context)
        .map(([up, down]) => ({ up: Float64Array.of(up / (up + down)), down: Float64Array.of(down / (up + down)) }));
    }
    this.combiner ??= new Combiner(this.layer, sources, context);
    return this.combiner.chancesAt(times, side, context);
  }

  /** The sums, over the sources, of their fastest rates and of the longest times that they can be expected to run. */
  pace(): { fastest: number; longest: number } {
    const paces = this.sources().map((source) => source.pace(this.workshop.context));
    return paces.reduce((a, b) => ({ fastest: a.fastest + b.fastest, longest: a.longest + b.longest }), {
      fastest: 0,
      longest: 0,
    });
  }

  private sources(): Source[] {
    return this.suppliers.map((supplier) => ("part" in supplier ? (supplier.part.chain as Chain) : supplier));
  }

  private supplierOf(block: Block, { net }: Decomposition, reversible: Uint8Array): Placement | Source {
    if (block.kind === "coin") return coinSource(block.probability);
    if (block.kind === "event") {
      const { aging, element } = block.event;
      const rates = plainRates(aging);
      if (rates) return exponentialSource(rates[0]);
      return this.place({ net: [netNode({ kind: "event", aging, element })], outputs: [0], stops: false });
    }
    const { members, outputs } = block.part;
    const stops = outputs.length === 1 && !reversible[outputs[0]];
    return { ...this.place({ ...standardized(subnet({ net, outputs }, members)), stops }), dynamic: block.part };
  }

  private place(spec: PartSpec): Placement {
    return { spec, part: partFor(spec, this.workshop) };
  }
}
