// A query on a risk model, as questions to the fault-tree engines: one for each phase, goal and family of measures.
import { formatCount } from "../../../../core/format.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { houseEvent } from "../../model/house.ts";
import { hasSequences, NO_RISK, NO_TOP } from "../../model/risk.ts";
import { isStaticTree } from "../../model/traits.ts";
import type { FaultTree, Phase } from "../../model/tree.ts";
import { MEASURE_TABLE, type Measure } from "../../query/measures.ts";
import { measuresOf, type Plan, planQuery, requirementsOf } from "../../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult } from "../../query/query.ts";
import { parseRequirement, verdictOn } from "../../query/requirement.ts";
import { type Aim, GateBuilder } from "../../transform/gate-builder.ts";
import { constrained, rewritesCuts, rewritten } from "../../transform/substitution.ts";
import { type Engines, isNumeric, type Question, treeQuestion } from "./question.ts";
import type { Reading, Sampler } from "./sampler.ts";
import { isAboutSequences } from "./scope.ts";
import { type RiskTree, sequenceGoal, sequencesQuestion } from "./sequences.ts";

function isList(measure: Measure): boolean {
  return MEASURE_TABLE[measure].dimension === "list";
}

interface Part {
  readonly question: Question;
  readonly keys: Partial<FaultTreeResult>;
  /** From the times that were asked of the question to those that the user gave. */
  readonly times: ReadonlyMap<number, number>;
  readonly warnings?: readonly Diagnostic[];
}

export class RiskAnalysis {
  /** The mission times at which anything is evaluated. */
  readonly times: readonly number[];
  private readonly tree: RiskTree;
  private readonly plan: Plan;
  private readonly engines: Engines;
  private readonly measures: readonly Measure[];
  private readonly parts: readonly Part[];

  constructor(tree: FaultTree, query: FaultTreeQuery, engines: Engines) {
    this.tree = { ...tree, risk: tree.risk ?? NO_RISK };
    const { sequence, initiator, event } = query;
    this.measures = measuresOf(tree, query);
    const aboutSequences = this.measures.find(isAboutSequences) ?? sequence ?? initiator;
    if (aboutSequences !== undefined && !hasSequences(tree))
      throw new InputError(`the model has no initiating event with an event tree, so it has no sequences`);
    if (sequence !== undefined && event !== undefined)
      throw new InputError("the goal is a sequence or an event, not both");
    this.plan = planQuery(tree, query);
    this.engines = engines;
    const alignments = query.phases === false ? [] : this.tree.risk.alignments;
    const phases = alignments.flatMap(({ name, phases }) => phases.map((phase) => ({ alignment: name, phase })));
    this.parts =
      phases.length === 0
        ? this.partsIn(this.tree, 1, {})
        : phases.flatMap(({ alignment, phase }) =>
            this.partsIn(during(this.tree, phase), phase.fraction, { alignment, phase: phase.name }),
          );
    this.times = [...new Set(this.parts.flatMap(({ times }) => [...times.keys()]))];
  }

  /** The answer at the point values, and for each of its entries that has a number, its place in a sample. */
  solve(): { answer: FaultTreeAnswer; places: ReadonlyMap<FaultTreeResult, number> } {
    const start = performance.now();
    const findings = this.parts.map(({ question }) => question.solve());
    const results = this.parts.flatMap(({ keys, times }, index) =>
      findings[index].results.map(({ measure, time, ...rest }): FaultTreeResult => {
        const result = { measure, ...(time !== undefined && { time: times.get(time) ?? time }), ...keys, ...rest };
        const met = isAboutSequences(measure) ? verdictOn(result, this.plan.requirements) : undefined;
        return met === undefined ? result : { ...result, met };
      }),
    );
    const places = new Map(results.filter(isNumeric).map((result, place) => [result, place]));
    const rank = ({ time }: FaultTreeResult): number => this.plan.query.times?.indexOf(time as number) ?? 0;
    if (this.parts.length > 1)
      results.sort((a, b) => this.measures.indexOf(a.measure) - this.measures.indexOf(b.measure) || rank(a) - rank(b));
    const distinct = (texts: readonly (string | undefined)[]): string[] => [
      ...new Set(texts.flatMap((text) => text || [])),
    ];
    const warnings = [...this.parts, ...findings].flatMap((one) => one.warnings ?? []);
    const states = findings.reduce((sum, one) => sum + (one.states ?? 0), 0);
    const unit = this.tree.about?.unit;
    const answer = {
      results,
      ...(unit && { unit }),
      warnings: [...new Map(warnings.map((warning) => [warning.message, warning])).values()],
      stats: {
        method: distinct(findings.flatMap(({ method }) => method.split(", "))).join(", "),
        ...(states > 0 && { states }),
        reason: distinct(findings.map(({ reason }) => reason)).join(", and ") || "the model has event trees",
        seconds: (performance.now() - start) / 1000,
      },
    };
    return { answer, places };
  }

  sample(sampler: Sampler): Reading<readonly number[]> {
    const reads = this.parts.map(({ question }) => question.sample(sampler));
    return reads.length === 1 ? reads[0] : () => reads.flatMap((read) => read());
  }

  private partsIn(tree: RiskTree, fraction: number, keys: Part["keys"]): Part[] {
    const { query } = this.plan;
    const mission = query.times?.length ? undefined : tree.about?.mission;
    const takesMission = (measure: Measure): boolean =>
      mission !== undefined && MEASURE_TABLE[measure].time === "needed";
    const skipsSuccesses = (measure: Measure): boolean =>
      query.sequence !== undefined && isList(measure) && !isStaticTree(tree);
    const families = new Map<string, Measure[]>();
    for (const measure of this.measures) {
      const family = [isAboutSequences, takesMission, skipsSuccesses].map((test) => test(measure)).join();
      families.set(family, [...(families.get(family) ?? []), measure]);
    }
    return [...families.values()].map((measures) => {
      const given = takesMission(measures[0]) ? [mission as number] : (query.times ?? []);
      const times = new Map(given.map((time) => [time * fraction, time]));
      const requirements = requirementsOf(tree, query).filter((one) =>
        measures.includes(parseRequirement(one).measure),
      );
      const scaled = given.map((time) => time * fraction);
      const own = { ...query, measures, requirements, times: scaled, uncertainty: undefined };
      const part = isAboutSequences(measures[0])
        ? this.sequences(tree, own)
        : this.aboutGoal(tree, own, skipsSuccesses(measures[0]));
      return { ...part, keys: { ...keys, ...part.keys }, times };
    });
  }

  private sequences(tree: RiskTree, query: FaultTreeQuery): Omit<Part, "times"> {
    const rewriting = tree.risk.substitutions.find(rewritesCuts);
    if (rewriting) {
      const message = `sequences cannot be computed with the substitution "${rewriting.name}", which has a source`;
      throw new InputError(message, rewriting.range);
    }
    if (query.derivatives?.length)
      throw new InputError("for a derivative, choose one sequence as the goal of unreliability");
    return { question: sequencesQuestion(tree, query, this.engines), keys: {} };
  }

  private aboutGoal(tree: RiskTree, query: FaultTreeQuery, skipsSuccesses: boolean): Omit<Part, "times"> {
    const { sequence, initiator, event, measures = [] } = query;
    if (sequence === undefined && initiator !== undefined)
      throw new InputError(`${measures[0]} is about one goal, so an initiator needs a sequence too`);
    if (sequence === undefined && event === undefined && tree.elements[tree.top].name === NO_TOP)
      throw new InputError(`${measures[0]} needs a top or a sequence as its goal, and this model has only event trees`);
    const plain = { ...query, sequence: undefined, initiator: undefined };
    const found = sequence === undefined ? undefined : sequenceGoal(tree, query, skipsSuccesses);
    let aim: Aim = { tree: { ...tree, risk: undefined }, event };
    if (found || tree.risk.substitutions.length > 0) {
      const gates = found?.gates ?? new GateBuilder(tree);
      aim = this.substituted(gates, found?.root ?? gates.goal(this.plan.goal), plain);
    }
    const own = { ...plain, event: aim.event };
    const numeric = { ...own, requirements: [], measures: measures.filter((measure) => !isList(measure)) };
    const message = `in a dynamic tree the cuts of "${sequence}" are those of its failures: its successes are left out`;
    return {
      question: treeQuestion(aim.tree, own, numeric, this.engines),
      keys: found?.keys ?? {},
      warnings: skipsSuccesses ? [{ severity: "warning", message }] : [],
    };
  }

  private substituted(gates: GateBuilder, goal: number, { constants, semantics }: FaultTreeQuery): Aim {
    const { substitutions } = this.tree.risk;
    const aim = gates.aimAt(constrained(goal, substitutions, gates));
    if (!substitutions.some(rewritesCuts)) return aim;
    const query = { measures: ["cut-sets" as const], event: aim.event, constants, semantics };
    const [{ sets = [], count = 0 }] = this.engines.analyze(aim.tree, query).results;
    if (sets.length < count) {
      const cause = `size limit: a substitution with a source rewrites each cut set, and there are ${formatCount(count)}`;
      throw new LimitError("size", `${cause}; leave its source out, or choose a smaller goal`);
    }
    // The names in a cut set are those of independent events, and never of whole members of a group.
    const indices = new Map(aim.tree.elements.map(({ name }, index) => [name, index]));
    const indexOf = (name: string): number => indices.get(name) as number;
    const products = sets.map((set) => gates.gate("and", rewritten(set, substitutions).map(indexOf)));
    return gates.aimAt(gates.gate("or", [...new Set(products)]));
  }
}

function during(tree: RiskTree, { settings }: Phase): RiskTree {
  const states = new Map(settings.map(({ name, value }) => [name, value]));
  const elements = tree.elements.map((element) => {
    const isOn = states.get(element.name);
    return isOn === undefined ? element : houseEvent(element, isOn);
  });
  return { ...tree, elements };
}
