import type { Context } from "../../../core/runtime/context.ts";
import { withEngine } from "../engine.ts";
import type { FuzzyModel } from "../model.ts";
import type { Span } from "../solver.ts";
import { Stepper } from "../stepper.ts";
import { ForwardSolver } from "../symbolic/forward-solver.ts";
import { Race } from "../symbolic/race.ts";
import type { Term } from "../terms.ts";

/** By the name of each location that can be reached: the least and the highest degree in its reachable states. */
export type Shading = ReadonlyMap<string, Span>;

export function shadeLocations(model: FuzzyModel, term: Term, context: Context): Shading {
  const stepper = new Stepper(model);
  const createRace = (): Race => new Race(stepper, [term], context, [ForwardSolver]);
  const spans = withEngine("auto", stepper, createRace, context, (engine) =>
    engine.run((solver) => solver.spans(term)),
  );
  const { one } = model.terms;
  return new Map(
    spans.flatMap((span, at) =>
      span ? [[model.locations[at].name, { least: span.least / one, most: span.most / one }]] : [],
    ),
  );
}
