import { addIntegral } from "../../../../../core/numeric/stieltjes.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Curve, Joint, Pace } from "../../../semantics/aging.ts";
import type { Split } from "../../bdd/tails.ts";
import { type Curves, givenBlock, type Influence, type Layer } from "../layer/layer.ts";
import { batchOf, HIGHEST_FLOOR, type Source } from "../parts/source.ts";
import { jointPace } from "./curve.ts";
import type { DrivenChain } from "./driven-chain.ts";
import { breaksBetween, breaksOnward } from "./gates.ts";

/** A block of the layer that feels some causes. They are listed in the order in which its chain knows them. */
export interface Driven {
  readonly chain: DrivenChain;
  readonly causes: readonly number[];
  /** The watched elements, whose statuses end each of its patterns. */
  readonly events: readonly number[];
}

/** An independent lifetime that several blocks feel. */
export interface Cause {
  readonly curve: Curve;
  /** If it is a watched event. */
  readonly element?: number;
}

/** Adds this weight times some numbers about the layer, when the causes that are `left` have not struck. */
type Reader = (curves: Curves, weight: number, left: readonly number[], sums: Float64Array) => void;

/** A driven block after some causes have struck: where it stood just after the last that it feels. */
interface Course {
  readonly mass: Float64Array;
  readonly patterns: Float64Array;
  since: number;
  stage: number;
}

/** All blocks after so many causes have struck. */
interface Level {
  readonly own: readonly Course[];
  readonly courses: Course[];
  readonly curves: Curves & { readonly distributions: Float64Array[] };
}

/**
 * A static layer over blocks that are independent once it is known when some shared causes fail. So the probability is
 * an integral over the time of the first cause to fail, of one over the time of the next, and so on.
 */
export class ConditionedCurve implements Curve {
  private readonly layer: Layer;
  readonly blocks: readonly (Driven | Source)[];
  readonly causes: readonly Curve[];
  private readonly watchedCauses: readonly (number | undefined)[];
  private readonly context: Context;
  /** For each cause, the blocks that feel it, and its number in each. */
  private readonly struck: readonly (readonly { block: number; chain: DrivenChain; cause: number }[])[];
  private readonly levels: readonly Level[];
  private readonly fastestPart: number;
  private last?: { time: number; floor: number; split: Split };
  private time = 0;
  private floor = 0;
  private lasting: readonly number[] = [];

  /** At most one cause can fail at the start, and then nothing else can. */
  constructor(layer: Layer, blocks: readonly (Driven | Source)[], causes: readonly Cause[], context: Context) {
    this.layer = layer;
    this.blocks = blocks;
    this.causes = causes.map(({ curve }) => curve);
    this.watchedCauses = causes.map(({ element }) => element);
    this.context = context;
    this.struck = causes.map((_, cause) =>
      blocks.flatMap((one, block) =>
        "chain" in one && one.causes.includes(cause)
          ? { block, chain: one.chain, cause: one.causes.indexOf(cause) }
          : [],
      ),
    );
    const sources = blocks.map((block) => ("chain" in block ? block.chain : block));
    this.levels = Array.from({ length: causes.length + 1 }, () => {
      const own = blocks.map((block, i) => ({
        mass: "chain" in block ? block.chain.start.slice() : new Float64Array(0),
        patterns: new Float64Array(sources[i].patterns.length),
        since: 0,
        stage: 0,
      }));
      return { own, courses: [...own], curves: { sources, times: [0], distributions: own.map((one) => one.patterns) } };
    });
    this.fastestPart = blocks.reduce((most, one) => Math.max(most, "chain" in one ? one.chain.pace.fastest : 0), 0);
  }

  pace(): Pace {
    const paces = this.blocks.map((block) => ("chain" in block ? block.chain.pace : block.pace(this.context)));
    return jointPace([...paces, ...this.causes.map((cause) => cause.pace())]);
  }

  at(time: number, floor: number): Split {
    const { last } = this;
    if (last?.time === time && last.floor <= floor) return last.split;
    const [down, up] = this.integrate(time, floor, 2, (curves, weight, _, sums) => {
      const [chances] = this.layer.chancesAt(curves, this.context);
      sums[0] += weight * chances.down[0];
      sums[1] += weight * chances.up[0];
    });
    this.last = { time, floor, split: [down, up] };
    return this.last.split;
  }

  /** For each watched event, and for those that the curves among the blocks can tell. */
  jointsAt(time: number, floor: number): Map<number, Joint> {
    const { blocks, watchedCauses } = this;
    const inner = blocks.map((block) => [...(("chain" in block ? [] : block.curve?.jointsAt?.(time, floor)) ?? [])]);
    const events = [
      ...watchedCauses,
      ...blocks.flatMap((block, i) => ("chain" in block ? block.events : inner[i].map(([element]) => element))),
    ];
    if (!this.layer.influences || events.every((element) => element === undefined)) return new Map();
    const totals = this.integrate(time, floor, 4 * events.length, (curves, weight, left, sums) => {
      const [{ down, up }] = this.layer.chancesAt(curves, this.context);
      const influences = this.layer.influences?.(curves) as readonly Influence[];
      let at = 0;
      for (let cause = 0; cause < watchedCauses.length; cause++, at += 4) {
        const place = at + (left.includes(cause) ? 0 : 2);
        sums[place] += weight * up[0];
        sums[place + 1] += weight * down[0];
      }
      blocks.forEach((block, i) => {
        for (const [, joint] of inner[i]) {
          for (let place = 0; place < 4; place++) {
            for (const side of [0, 1])
              sums[at + (place & 2) + 1 - side] += weight * joint[place] * givenBlock(influences[i], place & 1, side);
          }
          at += 4;
        }
        if (!("chain" in block)) return;
        const count = block.events.length;
        block.chain.patterns.forEach((bits, pattern) => {
          const chance = weight * curves.distributions[i][pattern];
          for (let event = 0; event < count; event++) {
            const place = at + 4 * event + 2 * bits[bits.length - count + event];
            sums[place] += chance * givenBlock(influences[i], pattern, 1);
            sums[place + 1] += chance * givenBlock(influences[i], pattern, 0);
          }
        });
        at += 4 * count;
      });
    });
    const jointAt = (at: number): Joint => [totals[at], totals[at + 1], totals[at + 2], totals[at + 3]];
    return new Map(events.flatMap((element, i) => (element === undefined ? [] : [[element, jointAt(4 * i)]])));
  }

  /** Of each block, where there are no causes. */
  influencesAt(time: number): readonly Influence[] {
    this.begin(time, HIGHEST_FLOOR);
    return this.layer.influences?.(this.levels[0].curves) as readonly Influence[];
  }

  private integrate(time: number, floor: number, count: number, reader: Reader): Float64Array {
    const sums = new Float64Array(count);
    this.begin(time, floor);
    this.addFutures(reader, 0, 0, [...this.causes.keys()], sums);
    return sums;
  }

  private begin(time: number, floor: number): void {
    const [{ own }] = this.levels;
    this.time = time;
    this.floor = floor;
    this.lasting = this.causes.map((cause) => cause.at(time, floor)[1]);
    const times = batchOf([time], floor < HIGHEST_FLOOR, floor);
    this.blocks.forEach((block, i) => {
      if ("chain" in block) block.chain.observe(block.chain.stages[0], own[i].mass, time, own[i].patterns);
      else own[i].patterns.set(block.distributions(times, { choices: "min", unexplored: "min" }, this.context));
    });
  }

  /** Adds what the reader reads, jointly with the causes that are `left` lasting beyond `since`. */
  private addFutures(reader: Reader, depth: number, since: number, left: readonly number[], sums: Float64Array): void {
    const { time, floor, context } = this;
    const weight = left.reduce((product, cause) => product * this.lasting[cause], 1);
    if (weight > 0) reader(this.levels[depth].curves, weight, left, sums);
    for (const cause of left) {
      const curve = this.causes[cause];
      const others = left.filter((other) => other !== cause);
      const integrand = (moment: number, into: Float64Array): void => {
        this.strike(depth, cause, moment);
        this.addFutures(reader, depth + 1, moment, others, into);
      };
      const atOnce = depth === 0 ? curve.at(0, floor)[0] : 0;
      if (atOnce > 0) {
        const values = new Float64Array(sums.length);
        integrand(0, values);
        for (let i = 0; i < sums.length; i++) sums[i] += atOnce * values[i];
      }
      if (since === time) continue;
      context.checkpoint();
      const fastest = others.reduce((sum, other) => sum + this.causes[other].pace().fastest, this.fastestPart);
      const breaks = Number.isFinite(time)
        ? breaksBetween(since, time, fastest)
        : breaksOnward(since, curve, fastest, floor);
      const distribution = (moment: number): Split => curve.at(moment, floor);
      addIntegral({ distribution, integrand, breaks, floor, isGuarded: depth === 0 }, sums, context);
    }
  }

  /** Sets the next level to what it is if the cause fails at this moment. */
  private strike(depth: number, cause: number, moment: number): void {
    const before = this.levels[depth].courses;
    const { own, courses, curves } = this.levels[depth + 1];
    for (let block = 0; block < courses.length; block++) courses[block] = before[block];
    for (const { block, chain, cause: local } of this.struck[cause]) {
      const [earlier, course] = [before[block], own[block]];
      chain.strike(chain.stages[earlier.stage], earlier.mass, moment - earlier.since, local, course.mass);
      course.since = moment;
      course.stage = earlier.stage | (1 << local);
      chain.observe(chain.stages[course.stage], course.mass, this.time - moment, course.patterns);
      courses[block] = course;
    }
    for (let block = 0; block < courses.length; block++) curves.distributions[block] = courses[block].patterns;
  }
}
