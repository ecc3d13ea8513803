import { plainRates } from "../storm/aging.ts";
import { NONE, netNode, reversibleNodes } from "../storm/net.ts";
import type { Chain } from "./chain.ts";
import { type Chances, Combiner } from "./combiner.ts";
import { type Decomposition, type DynamicPart, decompose, gateAbove, type Splitting } from "./decompose.ts";
import { type Block, buildLayer, type Layer } from "./layer.ts";
import { type Part, type PartSpec, partFor, type Workshop } from "./parts.ts";
import { coinSource, exponentialSource, type Pace, type Side, type Source } from "./source.ts";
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
  constructor(question: Subnet, shape: Splitting | { stops: boolean }, workshop: Workshop) {
    this.workshop = workshop;
    if ("stops" in shape) {
      this.suppliers = [this.place({ ...question, stops: shape.stops })];
      return;
    }
    const decomposition = decompose(question, shape);
    const reversible = shape.latches ? undefined : reversibleNodes(decomposition.net);
    const isWhole = question.outputs.length === 1 && decomposition.layer.length === 0;
    this.decomposition = decomposition;
    this.layer = isWhole ? undefined : buildLayer(decomposition, question.outputs, workshop.context);
    const blocks: readonly Block[] = this.layer?.blocks ?? [{ kind: "part", part: decomposition.parts[0] }];
    this.suppliers = blocks.map((block) => this.supplierOf(block, decomposition, reversible));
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

  /** The one part, if there is nothing else. */
  get whole(): Part | undefined {
    return this.layer ? undefined : this.placements[0].part;
  }

  /** Explores the parts, which share the budget. All else needs this first. */
  advance(budget: number): void {
    const parts = [...new Set(this.placements.map(({ part }) => part))];
    for (const part of parts) part.advance(Math.min(budget, LEAST_WORK));
    const open = parts.filter(({ chain }) => !chain?.isComplete);
    for (const part of open) part.advance(budget / open.length);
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

  chancesAt(values: readonly number[], side: Side): Chances[] {
    const { context } = this.workshop;
    const times = { values, key: values.join() };
    if (this.layer) {
      const sources = this.sources();
      if (!this.combiner?.sources.every((source, i) => source === sources[i])) {
        this.combiner = new Combiner(this.layer, sources, context);
      }
      return this.combiner.chancesAt(times, side, context);
    }
    const sides = this.sources()[0].distributions(times, side, context);
    return values.map((_, i) => {
      const [up, down] = [sides[2 * i], sides[2 * i + 1]];
      return { up: [up / (up + down)], down: [down / (up + down)] };
    });
  }

  /** The sums over the sources. */
  pace(): Pace {
    const paces = this.sources().map((source) => source.pace(this.workshop.context));
    const total = (key: keyof Pace): number => paces.reduce((sum, pace) => sum + pace[key], 0);
    return { fastest: total("fastest"), longest: total("longest") };
  }

  private sources(): Source[] {
    return this.suppliers.map((supplier) => ("part" in supplier ? (supplier.part.chain as Chain) : supplier));
  }

  private supplierOf(block: Block, { net }: Decomposition, reversible?: Uint8Array): Placement | Source {
    if (block.kind === "coin") return coinSource(block.probability);
    if (block.kind === "event") {
      const { aging, element } = block.event;
      const rates = plainRates(aging);
      if (rates) return exponentialSource(rates[0]);
      return this.place({ net: [netNode({ kind: "event", aging, element })], outputs: [0], stops: false });
    }
    const { members, outputs } = block.part;
    const stops = outputs.length === 1 && !reversible?.[outputs[0]];
    return { ...this.place({ ...standardized(subnet({ net, outputs }, members)), stops }), dynamic: block.part };
  }

  private place(spec: PartSpec): Placement {
    return { spec, part: partFor(spec, this.workshop) };
  }
}
