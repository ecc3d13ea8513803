// Two revisions of a tree, compared by element and not by line.
import { groupBy } from "../../../core/collections/group-by.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { analyzeTree } from "../engines/analyze.ts";
import type { FaultTree, TimeUnit } from "../model/tree.ts";
import type { Measure } from "../query/measures.ts";
import { parseTimes, semanticsOf } from "../query/plan.ts";
import type { FaultTreeQuery, FaultTreeResult } from "../query/query.ts";
import { prepareTree } from "../transform/prepare.ts";
import { changesBetween, type ElementChange } from "./element-changes.ts";

export interface DiffQuery extends Pick<FaultTreeQuery, "measures" | "semantics" | "engine"> {
  /** A time may be a text with a unit, such as "1y". */
  readonly times?: readonly (number | string)[];
}

type Figures = Omit<FaultTreeResult, "measure" | "element" | "description">;

/** A side is absent where the entry is about an event that only the other has. Each has its `time` if the two differ. */
export interface ResultChange {
  measure: Measure;
  time?: number;
  element?: string;
  old?: Figures;
  new?: Figures;
}

export interface TreeDiff {
  /** Sorted by name. */
  changes: ElementChange[];
  results: ResultChange[];
  unit?: TimeUnit;
  /** Those of the comparison. Each revision has its own, which have places in its text. */
  warnings: Diagnostic[];
}

export interface Revision {
  /** Well formed, with its copies, and with its common-cause groups as they are written. */
  readonly tree: FaultTree;
  readonly results: readonly FaultTreeResult[];
  readonly warnings: Diagnostic[];
}

/** Without a measure or a time, nothing is analysed. */
export function readRevision(text: string, query: DiffQuery, context: Context): Revision {
  const { measures = [], semantics, engine } = query;
  const { tree, checked } = prepareTree(text, { semantics, engine });
  const times = parseTimes(query.times ?? [], tree.about?.unit);
  if (measures.length === 0 && times.length === 0) return { tree: checked, results: [], warnings: [] };
  const asked = { measures: measures.length > 0 ? measures : (["unreliability"] as const), times, semantics, engine };
  const { results, warnings } = analyzeTree(tree, asked, context);
  return { tree: checked, results, warnings };
}

export function compareRevisions(before: Revision, after: Revision, query: DiffQuery = {}): TreeDiff {
  const changes = changesBetween(before.tree, after.tree, semanticsOf({ ...query, times: [] }));
  const renamed = new Map(
    changes.flatMap(({ from, element }) => (from === undefined ? [] : [[from, element] as const])),
  );
  const newName = (name: string): string => renamed.get(name) ?? name;
  const [oldTop, newTop] = [before, after].map(({ tree }) => tree.elements[tree.top].name);
  const [oldUnit, unit] = [before, after].map(({ tree }) => tree.about?.unit);
  const isOneUnit = !oldUnit || !unit || oldUnit === unit;
  const messages = [
    ...(newName(oldTop) === newTop ? [] : [`the top was "${oldTop}", and is now "${newTop}"`]),
    ...(isOneUnit
      ? []
      : [`the unit was the ${oldUnit}, and is now the ${unit}; numbers are compared as they are written`]),
  ];
  return {
    changes,
    results: pairedResults(before.results, after.results, newName),
    ...(unit && isOneUnit && { unit }),
    warnings: messages.map((message) => ({ severity: "warning", message })),
  };
}

function placeOf({ alignment, phase, initiator, sequence, consequence }: FaultTreeResult): string {
  return JSON.stringify([alignment, phase, initiator, sequence ?? consequence]);
}

function pairedResults(
  before: readonly FaultTreeResult[],
  after: readonly FaultTreeResult[],
  newName: (name: string) => string,
): ResultChange[] {
  // Times are paired by their order, as units and missions may differ.
  const keyed = (results: readonly FaultTreeResult[], nameOf: typeof newName): Map<string, FaultTreeResult> => {
    const byMeasure = groupBy(results, ({ measure }) => measure);
    const times = new Map([...byMeasure].map(([measure, own]) => [measure, [...new Set(own.map(({ time }) => time))]]));
    return new Map(
      results.map((one) => [
        `${one.measure} ${times.get(one.measure)?.indexOf(one.time)} ${one.element && nameOf(one.element)} ${placeOf(one)}`,
        one,
      ]),
    );
  };
  const [olds, news] = [keyed(before, newName), keyed(after, String)];
  return [...new Set([...news.keys(), ...olds.keys()])].map((key) => {
    const [old, present] = [olds.get(key), news.get(key)];
    const { measure, time, element } = (present ?? old) as FaultTreeResult;
    const isOneTime = !old || !present || old.time === present.time;
    const figuresOf = ({ measure: _, element: __, description, time: own, ...figures }: FaultTreeResult): Figures =>
      isOneTime ? figures : { time: own, ...figures };
    return {
      measure,
      ...(time !== undefined && { time }),
      ...(element !== undefined && { element }),
      ...(old && { old: figuresOf(old) }),
      ...(present && { new: figuresOf(present) }),
    };
  });
}
