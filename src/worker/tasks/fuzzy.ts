import type { Context } from "../../core/runtime/context.ts";
import { checkModel, type FuzzyAnswer } from "../../models/fuzzy/check.ts";
import { readModel } from "../../models/fuzzy/compile/compile.ts";
import type { FuzzyEngine } from "../../models/fuzzy/engine.ts";
import { type Focus, settleFocus } from "../../models/fuzzy/views/focus.ts";
import { type Shading, shadeLocations } from "../../models/fuzzy/views/shading.ts";
import { type SweepPoint, type SweepRange, sweep } from "../../models/fuzzy/views/sweep.ts";
import { type Unfolding, unfold } from "../../models/fuzzy/views/unfolding.ts";

export const tasks = {
  /** All properties. With none, it still finds dead ends and counts states. */
  check({ text, engine }: { text: string; engine: FuzzyEngine }, context: Context): FuzzyAnswer {
    const compiled = readModel(text, {}, context);
    const questions = compiled.model.properties.map(({ name }) => ({ property: name }));
    return checkModel(compiled, questions, { engine, findsBottleneck: true }, context);
  },

  shade({ text, focus }: { text: string; focus: Focus }, context: Context): Shading | undefined {
    const { model } = readModel(text, {}, context);
    const term = settleFocus(model, focus)?.part.term;
    return term && shadeLocations(model, term, context);
  },

  unfold({ text, focus }: { text: string; focus?: Focus }, context: Context): Unfolding | "too large" {
    const { model } = readModel(text, {}, context);
    return unfold(model, settleFocus(model, focus)?.part.term, context) ?? "too large";
  },

  sweep(input: { text: string; range: SweepRange; property: string }, context: Context): SweepPoint[] {
    return sweep(input.text, input.range, input.property, context);
  },
};
