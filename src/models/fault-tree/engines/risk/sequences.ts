import { InputError } from "../../../../core/runtime/errors.ts";
import { advised } from "../../../../core/source/problem.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { evaluateFormula } from "../../model/formula.ts";
import { instructionsOf } from "../../model/risk.ts";
import { isStaticTree, mentionsTime } from "../../model/traits.ts";
import type { FaultTree, Initiator, ProbabilityFormula, RiskModel, Value } from "../../model/tree.ts";
import { failed } from "../../query/goal.ts";
import type { Measure } from "../../query/measures.ts";
import type { FaultTreeQuery, FaultTreeResult } from "../../query/query.ts";
import { chosenReductions } from "../../query/reductions.ts";
import { type Ending, EventTreeWalk, ONE, type Product, withTests } from "../../transform/event-tree-walk.ts";
import { GateBuilder } from "../../transform/gate-builder.ts";
import { constrained } from "../../transform/substitution.ts";
import { diagramOf, StaticModel } from "../bdd/static-model.ts";
import { type Engines, type Findings, type Question, soleValueOf, treeQuestion } from "./question.ts";
import { type Reading, Sampler } from "./sampler.ts";

export type RiskTree = FaultTree & { readonly risk: RiskModel };
type Time = number | undefined;
type Numbers = Pick<FaultTreeResult, "value" | "min" | "max" | "bounds" | "interval">;

const FOREVER = Number.POSITIVE_INFINITY;

/** Some initiators, walked over one tree, for the times at which their conditions are the same. */
export interface Walked {
  readonly gates: GateBuilder;
  readonly endings: readonly Ending[];
  readonly products: readonly Product[];
}

function chosenInitiators({ initiators }: RiskModel, { initiator }: FaultTreeQuery): Initiator[] {
  const all = initiators.filter(({ eventTree }) => eventTree !== undefined).sort((a, b) => (a.name < b.name ? -1 : 1));
  const chosen = all.filter(({ name }) => initiator === undefined || name === initiator);
  if (initiator === undefined || chosen.length > 0) return chosen;
  const names = all.map(({ name }) => name);
  throw new InputError(`no initiator with an event tree is called "${initiator}"${didYouMean(initiator, names)}`);
}

/** The tree in the entries of an initiator: itself, unless an event tests for that one. */
function treeDuring(tree: RiskTree, initiator: string): RiskTree {
  const elements = tree.elements.map((event) => {
    if (event.role !== "event" || event.lifetime.kind !== "formula") return event;
    const formula = withTests(event.lifetime.formula, initiator);
    return formula === event.lifetime.formula ? event : { ...event, lifetime: { kind: "formula", formula } as const };
  });
  return elements.every((element, index) => element === tree.elements[index]) ? tree : { ...tree, elements };
}

function valueAt(formula: ProbabilityFormula<number>, time: Time): number {
  if (time === undefined && mentionsTime(formula)) {
    const problem = "an expression in the event tree needs a mission time";
    throw new InputError(advised("needs-time", problem, { flags: "add --time" }, { kind: "set-time" }));
  }
  const value = evaluateFormula(formula, time ?? 0);
  if (Number.isFinite(value)) return value;
  throw new InputError(`an expression in the event tree gives ${value}`);
}

function walk(
  tree: RiskTree,
  initiators: readonly Initiator[],
  query: FaultTreeQuery,
  time: Time,
  skipsSuccesses = false,
): Walked {
  const gates = new GateBuilder(tree);
  let point: Sampler | undefined;
  const holds = (condition: ProbabilityFormula<Value>): boolean => {
    point ??= new Sampler(tree, query.constants);
    return valueAt(point.expression(condition, { name: "if" })(), time) !== 0;
  };
  const walker = new EventTreeWalk(tree.risk, gates, { holds, skipsSuccesses });
  const endings = initiators
    .flatMap(({ name, eventTree }) => walker.from(name, eventTree as string))
    .filter(({ sequence }) => query.sequence === undefined || sequence === query.sequence);
  return { gates, endings, products: walker.products };
}

function refuseSequence({ risk }: RiskTree, sequence: string): never {
  const names = risk.eventTrees.flatMap(({ sequences }) => sequences.map(({ name }) => name));
  const hint = didYouMean(sequence, names);
  throw new InputError(
    names.includes(sequence) ? `no path ends in the sequence "${sequence}"` : `unknown sequence "${sequence}"${hint}`,
  );
}

export function hasTimedConditions(risk: RiskModel): boolean {
  return instructionsOf(risk).some((one) => one.kind === "if" && mentionsTime(one.condition));
}

/** The gate of the query's sequence, as the goal of other measures. */
export function sequenceGoal(
  tree: RiskTree,
  query: FaultTreeQuery,
  skipsSuccesses: boolean,
): { gates: GateBuilder; root: number; keys: Pick<FaultTreeResult, "initiator" | "sequence"> } {
  const { sequence = "", times = [] } = query;
  if (times.length > 1 && hasTimedConditions(tree.risk))
    throw new InputError("the paths to a sequence depend on the mission time here, so give only one");
  const initiators = chosenInitiators(tree.risk, query);
  const reaching = walk(tree, initiators, query, times[0]).endings.map(({ initiator }) => initiator);
  if (reaching.length === 0) refuseSequence(tree, sequence);
  if (reaching.length > 1) {
    const cause = `the sequence "${sequence}" follows several initiators: ${reaching.join(", ")}`;
    throw new InputError(advised("bad-option", cause, { flags: "choose one with --initiator", plain: "choose one" }));
  }
  const [initiator] = reaching;
  const own = initiators.filter(({ name }) => name === initiator);
  const { gates, endings } = walk(treeDuring(tree, initiator), own, query, times[0], skipsSuccesses);
  const root = endings[0].gate;
  if (root === undefined)
    throw new InputError(
      `the paths to "${sequence}" collect expressions, so it has a value, but no events to ask about`,
    );
  return { gates, root, keys: { initiator, sequence } };
}

/** The values of some endings at some times, by time and then by ending. */
interface Batch {
  readonly times: readonly Time[];
  readonly endings: readonly Ending[];
  solve(findings: Findings[]): Numbers[];
  sample(sampler: Sampler): Reading<readonly number[]>;
}

function exactly(value: number): Numbers {
  return { value, min: value, max: value };
}

function evaluated(batch: Omit<Batch, "solve">, method: string, point: () => Sampler): Batch {
  return {
    ...batch,
    solve(findings) {
      findings.push({ results: [], warnings: [], method });
      return batch.sample(point())().map(exactly);
    },
  };
}

function batchesOf(
  tree: RiskTree,
  { gates, endings, products }: Walked,
  times: readonly Time[],
  query: FaultTreeQuery,
  engines: Engines,
): Batch[] {
  const point = (): Sampler => new Sampler(tree, query.constants);
  const summed = endings.filter(({ gate }) => gate === undefined);
  const logical = endings.filter(({ gate }) => gate !== undefined);
  const roots = logical.map(({ gate }) => constrained(gate as number, tree.risk.substitutions, gates));
  const batches: Batch[] = [];
  if (summed.length > 0) {
    const sample = (sampler: Sampler): Reading<number[]> => sumsOfProducts(summed, products, times, sampler);
    batches.push(evaluated({ times, endings: summed, sample }, "sums of products", point));
  }
  const { engine = "auto" } = query;
  if (logical.length > 0 && isStaticTree(tree) && (engine === "auto" || engine === "bdd")) {
    const sample = (sampler: Sampler): Reading<number[]> => {
      const options = { cache: engines.cache, rewriting: chosenReductions(query.reductions).rewriting };
      const diagram = diagramOf(gates.tree, roots.map(failed), engines.context, options);
      const read = sampler.tree(gates.tree);
      let known: StaticModel | undefined;
      return () => {
        const bound = read();
        known ??= new StaticModel(bound, diagram);
        const model = known;
        model.renew(bound);
        return times.flatMap((time) => diagram.roots.map((root) => model.at(time ?? FOREVER, root)[0]));
      };
    };
    return [...batches, evaluated({ times, endings: logical, sample }, "BDD", point)];
  }
  const asked = { ...query, measures: ["unavailability" as const], times: times.flatMap((time) => time ?? []) };
  for (const [place, ending] of logical.entries()) {
    const aim = gates.aimAt(roots[place]);
    const own = { ...asked, event: aim.event, sequence: undefined, initiator: undefined, requirements: [] };
    const question = treeQuestion(aim.tree, own, own, engines);
    const solve = (findings: Findings[]): Numbers[] =>
      findings[findings.push(question.solve()) - 1].results.map(({ measure, time, ...numbers }) => numbers);
    batches.push({ times, endings: [ending], solve, sample: question.sample });
  }
  return batches;
}

function sumsOfProducts(
  endings: readonly Ending[],
  products: readonly Product[],
  times: readonly Time[],
  sampler: Sampler,
): Reading<number[]> {
  const places = new Map<Product["factor"], number>();
  const factorOf = products.map(({ factor }) => places.get(factor) ?? places.set(factor, places.size).size - 1);
  const reads = [...places.keys()].map((factor) => sampler.expression(factor, { name: "collect-expression" }));
  const values = new Float64Array(products.length);
  const productAt = (index: number): number => (index === ONE ? 1 : values[index]);
  return () => {
    const formulas = reads.map((read) => read());
    return times.flatMap((time) => {
      const factors = formulas.map((formula) => valueAt(formula, time));
      for (const [index, { earlier }] of products.entries())
        values[index] = productAt(earlier) * factors[factorOf[index]];
      return endings.map((ending) => (ending.products ?? []).reduce((sum, index) => sum + productAt(index), 0));
    });
  };
}

/** One entry of `sequences`, and its place among the values of all batches. */
interface Row {
  readonly time: Time;
  readonly initiator: Initiator;
  readonly sequence: string;
  readonly consequence?: string;
  readonly place: number;
}

/** The measures `sequences` and `consequences`. All sequences that see the same tree share one diagram. */
export function sequencesQuestion(tree: RiskTree, query: FaultTreeQuery, engines: Engines): Question {
  const { risk } = tree;
  const times: readonly Time[] = query.times?.length ? query.times : [undefined];
  const initiators = chosenInitiators(risk, query);
  const byTree = new Map<RiskTree, Initiator[]>();
  for (const initiator of initiators) {
    const seen = treeDuring(tree, initiator.name);
    byTree.set(seen, [...(byTree.get(seen) ?? []), initiator]);
  }
  const batches = (hasTimedConditions(risk) ? times.map((time) => [time]) : [times]).flatMap((own) =>
    [...byTree].flatMap(([seen, group]) => batchesOf(seen, walk(seen, group, query, own[0]), own, query, engines)),
  );
  if (query.sequence !== undefined && batches.length === 0) refuseSequence(tree, query.sequence);

  const consequenceOf = new Map(
    risk.eventTrees.flatMap((one) => one.sequences.map((end) => [end.name, end.consequence])),
  );
  const ranks = new Map(initiators.map(({ name }, rank) => [name, rank]));
  const rankOf = (name: string): number => ranks.get(name) as number;
  const rows: Row[] = batches
    .flatMap((batch) => batch.times.flatMap((time) => batch.endings.map((ending) => ({ time, ...ending }))))
    .map(({ time, initiator, sequence }, place) => {
      return {
        time,
        initiator: initiators[rankOf(initiator)],
        sequence,
        consequence: consequenceOf.get(sequence),
        place,
      };
    })
    .sort(
      (a, b) =>
        times.indexOf(a.time) - times.indexOf(b.time) ||
        rankOf(a.initiator.name) - rankOf(b.initiator.name) ||
        (a.sequence < b.sequence ? -1 : 1),
    );
  const measures = query.measures as readonly Measure[];
  const sums = measures.includes("consequences") ? byConsequence(rows, times) : [];
  const frequenciesIn = (sampler: Sampler): Map<Initiator, Reading> =>
    new Map(initiators.flatMap((one) => (one.frequency ? [[one, sampler.value(one.frequency, one, FOREVER)]] : [])));
  const total = (parts: readonly Row[], frequencies: Map<Initiator, Reading>, valueIn: (row: Row) => number): number =>
    parts.reduce((sum, row) => sum + (frequencies.get(row.initiator) as Reading)() * valueIn(row), 0);

  return {
    solve() {
      const findings: Findings[] = [];
      const numbers = batches.flatMap((batch) => batch.solve(findings));
      const frequencies = frequenciesIn(new Sampler(tree, query.constants));
      for (const [{ name, range }, read] of frequencies)
        if (read() < 0) throw new InputError(`the frequency of "${name}" is ${read()}, and must be 0 or more`, range);
      const sequenceEntry = ({ time, initiator, sequence, consequence, place }: Row): FaultTreeResult => {
        const frequency = (frequencies.get(initiator)?.() ?? Number.NaN) * (numbers[place].value ?? Number.NaN);
        return {
          measure: "sequences",
          ...(time !== undefined && { time }),
          initiator: initiator.name,
          sequence,
          ...(consequence !== undefined && { consequence }),
          ...numbers[place],
          ...(!Number.isNaN(frequency) && { frequency }),
        };
      };
      const consequenceEntry = ({ time, consequence, parts }: Sum): FaultTreeResult => ({
        measure: "consequences",
        ...(time !== undefined && { time }),
        consequence,
        ...exactly(total(parts, frequencies, ({ place }) => soleValueOf({ measure: "sequences", ...numbers[place] }))),
      });
      return {
        results: measures.flatMap((one) =>
          one === "sequences" ? rows.map(sequenceEntry) : sums.map(consequenceEntry),
        ),
        warnings: findings.flatMap(({ warnings }) => warnings),
        method: [...new Set(findings.flatMap(({ method }) => method.split(", ")))].join(", "),
      };
    },
    sample(sampler) {
      const reads = batches.map((batch) => batch.sample(sampler));
      const frequencies = sums.length > 0 ? frequenciesIn(sampler) : new Map();
      return () => {
        const values = reads.flatMap((read) => read());
        const valueIn = ({ place }: Row): number => values[place];
        return measures.flatMap((one) =>
          one === "sequences" ? rows.map(valueIn) : sums.map(({ parts }) => total(parts, frequencies, valueIn)),
        );
      };
    },
  };
}

interface Sum {
  readonly time: Time;
  readonly consequence: string;
  readonly parts: readonly Row[];
}

/** A sequence without a consequence is one of its own. */
function byConsequence(rows: readonly Row[], times: readonly Time[]): Sum[] {
  const lacking = rows.find(({ initiator }) => !initiator.frequency)?.initiator;
  if (lacking)
    throw new InputError(`consequences are frequencies, so "${lacking.name}" needs a frequency`, lacking.range);
  return [...new Set(times)].flatMap((time) => {
    const groups = new Map<string, Row[]>();
    for (const row of rows.filter((one) => one.time === time)) {
      const consequence = row.consequence ?? row.sequence;
      groups.set(consequence, groups.get(consequence) ?? []);
      groups.get(consequence)?.push(row);
    }
    return [...groups.keys()]
      .sort()
      .map((consequence) => ({ time, consequence, parts: groups.get(consequence) ?? [] }));
  });
}
