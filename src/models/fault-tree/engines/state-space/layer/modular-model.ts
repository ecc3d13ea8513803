import { BudgetExceeded } from "../../../../../core/bdd/manager.ts";
import { type Pace, plainRates } from "../../../semantics/aging.ts";
import { type Net, netNode, reversibleNodes } from "../../../semantics/storm/net.ts";
import { type Decomposition, type DynamicPart, decompose, gateAbove, type Splitting } from "../net/decompose.ts";
import { type Subnet, standardized, subnet } from "../net/subnet.ts";
import { type Part, type PartRegistry, type PartSpec, partFor } from "../parts/part.ts";
import type { Chain } from "../parts/part-chain.ts";
import {
  batchOf,
  coinSource,
  curveSource,
  exponentialSource,
  mildestOf,
  type Side,
  type Source,
  type Times,
} from "../parts/source.ts";
import { CircuitLayer, fitsCircuit } from "./circuit-layer.ts";
import { type Block, type Chances, type Curves, chancesOf, type Layer } from "./layer.ts";
import { patternLayer } from "./pattern-layer.ts";

/** One use of a part in the tree. Equal parts share their `part`, but each has its own elements in `spec`. */
export interface Placement {
  readonly part: Part;
  readonly spec: PartSpec;
  readonly dynamic?: DynamicPart;
}

/** The least that a part is given, however many there are. */
const LEAST_WORK = 50_000;
const DEPTH_FIRST_STEPS = 150_000;

/** Some outputs of a net, as independent sources under a static layer; or else the one output of a single chain. */
export class ModularModel {
  readonly decomposition?: Decomposition;
  private readonly layer?: Layer;
  private readonly origins: readonly (Placement | Source)[];
  private readonly registry: PartRegistry;

  /** With `forced`, the net is split into parts. With `stops`, it stays whole, and a run ends when its output fails. */
  constructor(question: Subnet, shape: Splitting | { stops: boolean }, registry: PartRegistry) {
    this.registry = registry;
    if ("stops" in shape) {
      this.origins = [this.place({ ...question, stops: shape.stops })];
      return;
    }
    const decomposition = decompose(question, shape);
    const reversible = shape.latches ? undefined : reversibleNodes(decomposition.net);
    const isWhole = question.outputs.length === 1 && decomposition.layer.length === 0;
    this.decomposition = decomposition;
    this.layer = isWhole ? undefined : layerOf(decomposition, question.outputs, registry);
    const blocks: readonly Block[] = this.layer?.blocks ?? [{ kind: "part", part: decomposition.parts[0] }];
    this.origins = blocks.map((block) => this.originOf(block, decomposition, reversible));
  }

  get placements(): Placement[] {
    return this.origins.filter((origin) => "part" in origin);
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
    const { open, share } = this.shareOut(budget);
    for (const part of open) part.advance(share);
  }

  /** Finishes the small parts, and divides the budget among the others. */
  shareOut(budget: number): { open: Part[]; share: number } {
    const parts = [...new Set(this.placements.map(({ part }) => part))];
    for (const part of parts) part.advance(Math.min(budget, LEAST_WORK));
    const open = parts.filter(({ chain }) => !chain?.isComplete);
    return { open, share: budget / open.length };
  }

  /**
   * The extremes of a part with both choices and several outputs cannot be combined. For each such part: a gate to force
   * into it, so that it has fewer outputs, or NONE if there is none.
   */
  gatesToForce(): number[] {
    const { decomposition } = this;
    return this.placements.flatMap(({ part, dynamic }) =>
      decomposition && dynamic && dynamic.outputs.length > 1 && part.chain?.hasChoices
        ? gateAbove(decomposition, dynamic)
        : [],
    );
  }

  chancesAt(times: Times, side: Side): Chances[] {
    return this.combine(this.curves(times, side));
  }

  /** Whether the one output, which is monotone, may never fail. The chance of that can be too small for a double. */
  maySurvive(side: Side): boolean {
    const curves = this.curves(batchOf([Number.POSITIVE_INFINITY]), side);
    const distributions = curves.sources.map((source, block) => mildestOf(source, curves.distributions[block]));
    return this.combine({ ...curves, distributions })[0].up[0] > 0;
  }

  /** The sums over the sources. */
  pace(): Pace {
    const paces = this.sources().map((source) => source.pace(this.registry.context));
    const total = (key: keyof Pace): number => paces.reduce((sum, pace) => sum + pace[key], 0);
    return { fastest: total("fastest"), longest: total("longest") };
  }

  private curves(times: Times, side: Side): Omit<Curves, "sources"> & { sources: Source[] } {
    const sources = this.sources();
    return {
      sources,
      times: times.values,
      distributions: sources.map((source) => source.distributions(times, side, this.registry.context)),
    };
  }

  private combine(curves: Curves): Chances[] {
    if (this.layer) return this.layer.chancesAt(curves, this.registry.context);
    const [sides] = curves.distributions;
    return curves.times.map((_, i) =>
      chancesOf(
        [2 * i],
        (at) => sides[at],
        (at) => sides[at + 1],
      ),
    );
  }

  private sources(): Source[] {
    return this.origins.map((origin) => ("part" in origin ? (origin.part.chain as Chain) : origin));
  }

  private originOf(block: Block, { net }: Decomposition, reversible?: Uint8Array): Placement | Source {
    if (block.kind === "coin") return coinSource(block.probability);
    if (block.kind === "event") {
      const { aging, element } = block.event;
      if (aging.law) return curveSource(aging.law.curve);
      const rates = plainRates(aging);
      if (rates) return exponentialSource(rates[0]);
      return this.place({ net: [netNode({ kind: "event", aging, element })], outputs: [0], stops: false });
    }
    return { ...this.place(specOf(net, block.part, reversible)), dynamic: block.part };
  }

  private place(spec: PartSpec): Placement {
    return { spec, part: partFor(spec, this.registry) };
  }
}

export function specOf(net: Net, { members, outputs }: DynamicPart, reversible?: Uint8Array): PartSpec {
  const stops = outputs.length === 1 && !reversible?.[outputs[0]];
  return { ...standardized(subnet({ net, outputs }, members)), stops };
}

/** Variables in depth-first order are the quickest to set up, and mostly good enough. */
export function layerOf(decomposition: Decomposition, roots: readonly number[], registry: PartRegistry): Layer {
  const budget = fitsCircuit(decomposition) ? DEPTH_FIRST_STEPS + 20 * decomposition.layer.length : undefined;
  try {
    return patternLayer(decomposition, roots, registry.context, budget);
  } catch (error) {
    if (error instanceof BudgetExceeded) return new CircuitLayer(decomposition, roots, registry);
    throw error;
  }
}
