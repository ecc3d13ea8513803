import { formatCount, plural } from "../../../../core/format.ts";
import { Random } from "../../../../core/numeric/random.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { badOption } from "../../../../core/source/problem.ts";
import type { FaultTree } from "../../model/tree.ts";
import { needsValues } from "../../model/values/bind.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult } from "../../query/query.ts";
import { type Engines, soleValueOf } from "./question.ts";
import { RiskAnalysis } from "./risk-analysis.ts";
import { type Reading, Sampler } from "./sampler.ts";
import { binsOf, summaryOf, varianceShare } from "./statistics.ts";

/** What some consecutive samples came to. Plain data, for a worker. */
export interface SampleBatch {
  readonly first: number;
  readonly count: number;
  /** By sample, then by entry. */
  readonly values: Float64Array;
  /** By sample, then by deviate. Empty unless the shares of the variance are asked for. */
  readonly draws: Float64Array;
  readonly clamped: number;
}

const FIRST_REPORT_MILLISECONDS = 100;
/** Sorting for a partial answer takes at most about a tenth of the time. */
const REPORT_PAUSE = 10;

/** Runs any samples of a query. Each has a random stream of its own, so it is the same whoever runs it. */
export class Sampling {
  readonly analysis: RiskAnalysis;
  readonly total: number;
  private readonly tree: FaultTree;
  private readonly query: FaultTreeQuery;
  private readonly engines: Engines;
  private compiled?: { readonly sampler: Sampler; readonly read: Reading<readonly number[]> };

  constructor(tree: FaultTree, query: FaultTreeQuery, engines: Engines) {
    const { uncertainty = 0, seed = 0, constants = {} } = query;
    if (!(Number.isSafeInteger(uncertainty) && uncertainty >= 2)) {
      const complaint = `must be a whole number, 2 or more, but is ${uncertainty}`;
      throw new InputError(badOption("--uncertainty", "the number of samples", complaint));
    }
    if (!Number.isSafeInteger(seed))
      throw new InputError(badOption("--seed", "the seed", `must be a whole number, but is ${seed}`));
    const unset = tree.parameters.filter((name) => !Object.hasOwn(constants, name) && !defaultOf(tree, name));
    if (unset.length > 0) throw new InputError(needsValues("uncertainty", unset));
    [this.tree, this.query, this.engines, this.total] = [tree, query, engines, uncertainty];
    this.analysis = new RiskAnalysis(tree, query, engines);
  }

  /** The deviates that the entries depend on. */
  get names(): readonly string[] {
    return this.compile().sampler.names;
  }

  /** Up to `count` samples: fewer, but at least one, if they take longer than `milliseconds`. */
  run(first: number, count: number, milliseconds = Number.POSITIVE_INFINITY): SampleBatch {
    const { sampler, read } = this.compile();
    const [values, draws]: number[][] = [[], []];
    const deadline = performance.now() + milliseconds;
    let [done, clamped] = [0, 0];
    while (done < count && (done === 0 || performance.now() < deadline)) {
      this.engines.context.checkpoint();
      try {
        sampler.draw(new Random(this.query.seed ?? 0, first + done));
        for (const value of read()) values.push(value);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const where = `in sample ${first + done + 1} of the uncertainty, `;
        throw new InputError(
          error.diagnostics.map((one) => ({ ...one, message: where + one.message, plain: undefined })),
        );
      }
      if (this.query.varianceShares) for (const draw of sampler.drawn) draws.push(draw);
      clamped += Number(sampler.isClamped);
      done++;
    }
    return { first, count: done, values: Float64Array.from(values), draws: Float64Array.from(draws), clamped };
  }

  private compile(): NonNullable<Sampling["compiled"]> {
    if (!this.compiled) {
      const sampler = new Sampler(this.tree, this.query.constants, this.analysis.times);
      this.compiled = { sampler, read: this.analysis.sample(sampler) };
    }
    return this.compiled;
  }
}

/** Gathers batches, in any order, into an answer. It counts only those before the first gap. */
export class Tally {
  /** How many samples are in. */
  done = 0;
  private readonly sampling: Sampling;
  private readonly query: FaultTreeQuery;
  private readonly engines: Engines;
  private readonly start = performance.now();
  private readonly point: ReturnType<RiskAnalysis["solve"]>;
  private readonly values: Float64Array[];
  private readonly draws: Float64Array[];
  private readonly early = new Map<number, SampleBatch>();
  private clamped = 0;
  private nextReport: number;

  constructor(sampling: Sampling, query: FaultTreeQuery, engines: Engines) {
    [this.sampling, this.query, this.engines] = [sampling, query, engines];
    this.point = sampling.analysis.solve();
    for (const result of this.point.places.keys()) soleValueOf(result);
    const [entries, deviates] = [this.point.places.size, query.varianceShares ? sampling.names.length : 0];
    engines.context.ensureMemory(8 * sampling.total * (entries + deviates + 2), "keeping the samples");
    const columns = (length: number): Float64Array[] => Array.from({ length }, () => new Float64Array(sampling.total));
    [this.values, this.draws] = [columns(entries), columns(deviates)];
    this.nextReport = performance.now() + FIRST_REPORT_MILLISECONDS;
    engines.context.partial(this.point.answer);
  }

  add(batch: SampleBatch): void {
    const { context } = this.engines;
    this.early.set(batch.first, batch);
    for (let next = this.early.get(this.done); next; next = this.early.get(this.done)) {
      this.early.delete(this.done);
      spread(next.values, this.values, next);
      spread(next.draws, this.draws, next);
      this.clamped += next.clamped;
      this.done += next.count;
    }
    const now = performance.now();
    if (now >= this.nextReport && this.done >= 2 && this.done < this.sampling.total) {
      context.partial(this.answer());
      this.nextReport =
        performance.now() + Math.max(FIRST_REPORT_MILLISECONDS, REPORT_PAUSE * (performance.now() - now));
    }
    context.progress({ phase: "Sampling", done: this.done, total: this.sampling.total });
  }

  /** Gives a LimitError what is known so far. */
  explain(error: unknown): unknown {
    if (error instanceof LimitError) error.partial = this.done >= 2 ? this.answer() : this.point.answer;
    return error;
  }

  answer(): FaultTreeAnswer {
    const { answer, places } = this.point;
    const bins = this.draws.map((draws) => binsOf(draws.subarray(0, this.done)));
    const results = answer.results.map((result): FaultTreeResult => {
      const place = places.get(result);
      return place === undefined ? result : { ...result, uncertainty: this.uncertaintyOf(place, bins) };
    });
    const seconds = (performance.now() - this.start) / 1000;
    return {
      ...answer,
      results,
      warnings: [...answer.warnings, ...this.warnings()],
      stats: { ...answer.stats, seconds },
    };
  }

  private uncertaintyOf(place: number, bins: readonly Uint16Array[]): FaultTreeResult["uncertainty"] {
    const samples = this.values[place].subarray(0, this.done);
    const summary = summaryOf(samples);
    if (!summary) return null;
    const varies = summary.deviation > 0 && Number.isFinite(summary.deviation);
    const shares = (varies ? bins : [])
      .map((own, deviate) => ({ parameter: this.sampling.names[deviate], share: varianceShare(samples, summary, own) }))
      .sort((a, b) => b.share - a.share);
    return {
      ...summary,
      ...(this.query.varianceShares && { shares }),
      ...(this.query.keepSamples && { values: Array.from(samples) }),
    };
  }

  private warnings(): Diagnostic[] {
    if (this.clamped === 0) return [];
    const which = `in ${formatCount(this.clamped)} of ${plural(this.done, "sample")}`;
    return [
      {
        severity: "warning",
        code: "clamped",
        message: `${which} a probability, a factor or a rate left its range, and was clamped`,
      },
    ];
  }
}

function spread(rows: Float64Array, columns: readonly Float64Array[], { first, count }: SampleBatch): void {
  for (const [place, column] of columns.entries())
    for (let row = 0; row < count; row++) column[first + row] = rows[row * columns.length + place];
}

/** Long enough to be worth sending to a thread, and short enough for the answer to be seen narrowing. */
export const BATCH_MILLISECONDS = 100;

/** Answers a query on a risk model, or one with uncertainty, on this thread. */
export function analyzeRisk(tree: FaultTree, query: FaultTreeQuery, engines: Engines): FaultTreeAnswer {
  if (query.uncertainty === undefined) return new RiskAnalysis(tree, query, engines).solve().answer;
  const sampling = new Sampling(tree, query, engines);
  const tally = new Tally(sampling, query, engines);
  try {
    while (tally.done < sampling.total)
      tally.add(sampling.run(tally.done, sampling.total - tally.done, BATCH_MILLISECONDS));
  } catch (error) {
    throw tally.explain(error);
  }
  return tally.answer();
}
