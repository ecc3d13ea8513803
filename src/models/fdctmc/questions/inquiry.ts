import type { SolverOptions } from "../../../core/markov/long-run/component-solver.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { badOption } from "../../../core/source/problem.ts";
import { isClock, type Model } from "../model.ts";
import { type CommonQuery, ENGINES, type EngineOptions } from "../query.ts";
import { resolveDelays, withFixedDelays } from "../resolve-query.ts";
import { explore, type StateSpace } from "../states/state-space.ts";
import { ChainOracle } from "./chain-oracle.ts";
import { ClockOracle } from "./clock-oracle.ts";
import type { Oracle } from "./question.ts";
import { SimulationOracle } from "./simulation-oracle.ts";

/** A model with its delays, and the engine that answers questions about it. No state is built until one is asked. */
export class Inquiry {
  readonly model: Model;
  readonly delays: Float64Array;
  readonly method: "chain" | "clocks" | "simulation";
  readonly context: Context;
  readonly warnings: Diagnostic[];
  private readonly options: EngineOptions;
  private readonly solverOptions?: SolverOptions;
  private explored?: StateSpace;
  private chosen?: Oracle;

  constructor(
    model: Model,
    query: EngineOptions & Pick<CommonQuery, "delays">,
    context: Context,
    solver?: SolverOptions,
  ) {
    const { engine = "numeric" } = query;
    if (!ENGINES.includes(engine)) {
      throw new InputError(badOption("--engine", "the engine", `must be ${ENGINES.join(" or ")}, not "${engine}"`));
    }
    this.model = withFixedDelays(model, query.delays);
    this.delays = resolveDelays(this.model, query.delays);
    this.method = engine === "simulation" ? engine : model.events.some(isClock) ? "clocks" : "chain";
    [this.options, this.context, this.solverOptions] = [query, context, solver];
    const idle = (["runs", "seed", "horizon"] as const).filter(
      (key) => engine !== "simulation" && query[key] !== undefined,
    );
    this.warnings = [
      ...model.warnings,
      ...idle.map((key): Diagnostic => {
        const problem = badOption(`--${key}`, `the option ${key}`, "is ignored, as only a simulation has it");
        return { severity: "warning", ...problem, code: "ignored-option" };
      }),
    ];
  }

  get space(): StateSpace {
    this.explored ??= explore(this.model, this.context);
    return this.explored;
  }

  /** How many states were built: none by a simulation. */
  get states(): number {
    return this.explored?.size ?? 0;
  }

  get oracle(): Oracle {
    const { model, delays, context } = this;
    if (this.method === "simulation") this.chosen ??= new SimulationOracle(model, delays, this.options, context);
    else if (this.method === "clocks") this.chosen ??= new ClockOracle(this.space, delays, context);
    else this.chosen ??= new ChainOracle(this.space, context, this.solverOptions);
    return this.chosen;
  }
}
