import type { Context } from "../../../core/runtime/context.ts";
import type { Range } from "../../../core/source/range.ts";
import { divergentStates } from "../analysis/kripke.ts";
import { labelByLowValues, observeAll, observeOne } from "../analysis/low-labels.ts";
import { readModel } from "../compile/compile.ts";
import { isSameState, type State } from "../fields.ts";
import { createSystem, type Scheduling } from "../machine/create-system.ts";
import { explore, type StateSpace, stateAt, stepsAlong } from "../machine/state-space.ts";
import { formatStore, storeOf } from "../machine/system.ts";
import { isExplicit, lowVariables } from "../model.ts";
import { rangesOf, threadPositions } from "../play/snapshot.ts";
import { replay, type Script } from "../play/track.ts";
import { type Stage, type StageName, stageOf } from "./stages.ts";

/** A graph of more nodes is cut down to the runs and their neighbourhood. */
const MAX_WHOLE = 60;
const NEIGHBOURS = 24;
/** Of a longer run, the end is drawn, because that is where it differs. */
const MAX_RUN_NODES = 80;
const MAX_MEMBERS = 4;

export interface PictureQuery extends Scheduling {
  readonly text: string;
  readonly stage: StageName;
  readonly scripts: readonly Script[];
  /** The one variable that is watched. By default, all low ones are. */
  readonly watched?: string;
}

export interface PictureNode {
  readonly id: string;
  /** The watched values. */
  readonly values: readonly number[];
  /** The names of its states: one, except after determinisation. */
  readonly members: string;
  readonly description: string;
  readonly ranges: readonly Range[];
  readonly isDivergent: boolean;
  /** It has successors that are not drawn. */
  readonly isCut: boolean;
  /** For an initial state: its class, from 1, and the values of its secrets. */
  readonly start?: { readonly classNumber: number; readonly secrets: string };
}

export interface PictureEdge {
  readonly source: string;
  readonly target: string;
  readonly thread?: number;
  readonly stutters: boolean;
}

export interface StatePicture {
  readonly stage: StageName;
  readonly observed: readonly string[];
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  /** By script and by count of steps: the node in which the run is. */
  readonly paths: readonly (readonly string[])[];
  readonly isWhole: boolean;
  readonly states: number;
}

export function statePicture(query: PictureQuery, context: Context): StatePicture {
  const { model } = readModel(query.text);
  const space = explore(createSystem(model, query), context);
  const structure = labelByLowValues(space, context);
  const watched = lowVariables(model).find(({ name }) => name === query.watched);
  const observer = watched ? observeOne(structure, watched) : observeAll(structure);
  const labels = observer.relabel(structure.labels);
  const kripke = { graph: space.graph, labels };
  const divergent = divergentStates(kripke);
  const stage = stageOf(query.stage, kripke, divergent, context);
  const isStates = query.stage === "states";
  const paths = query.scripts.map((script) => pathOf(stage, indexesOf(space, replay(space.system, script).states)));
  // An explicit structure is drawn whole, because the user edits it there.
  const { shown, isWhole } = chooseNodes(
    stage,
    space,
    paths,
    isStates && isExplicit(model) ? space.graph.size : MAX_WHOLE,
  );
  const idOf = (node: number): string => (query.stage === "determinised" ? `{${node}}` : nameOf(space, node));
  const successors = new Map([...shown].map((node) => [node, stage.successors(node)]));
  const nodes = [...successors].map(([node, targets]): PictureNode => {
    const states = stage.statesOf(node);
    const isStart = states.length === 1 && states[0] < space.initialCount;
    return {
      id: idOf(node),
      values: observer.valuesOf(labels[states[0]]),
      ...describe(space, states),
      isDivergent: states.some((state) => divergent[state] === 1),
      isCut: targets.some((target) => !shown.has(target)),
      start: isStart
        ? { classNumber: structure.labels[states[0]] + 1, secrets: secretsOf(space, states[0]) }
        : undefined,
    };
  });
  const edgeOf = (source: number, target: number): PictureEdge => ({
    source: idOf(source),
    target: idOf(target),
    thread: isStates ? (stepsAlong(space, [source, target])[0].thread ?? undefined) : undefined,
    stutters: isStates && labels[source] === labels[target],
  });
  return {
    stage: query.stage,
    observed: observer.variables.map(({ name }) => name),
    nodes,
    edges: [...successors].flatMap(([source, targets]) =>
      targets.filter((t) => shown.has(t)).map((t) => edgeOf(source, t)),
    ),
    paths: paths.map((path) => path.map(idOf)),
    isWhole,
    states: space.graph.size,
  };
}

function indexesOf(space: StateSpace, states: readonly State[]): number[] {
  const { rowStart, targets } = space.graph;
  const path: number[] = [];
  for (const state of states) {
    const last = path.at(-1);
    const candidates =
      last === undefined
        ? new Int32Array(space.initialCount).map((_, i) => i)
        : targets.subarray(rowStart[last], rowStart[last + 1]);
    path.push(candidates.find((index) => isSameState(stateAt(space, index), state)) as number);
  }
  return path;
}

function pathOf(stage: Stage, [first, ...rest]: readonly number[]): number[] {
  const path = [stage.start(first)];
  for (const state of rest) path.push(stage.after(path[path.length - 1], state));
  return path;
}

function chooseNodes(
  stage: Stage,
  { initialCount }: StateSpace,
  paths: readonly number[][],
  maxWhole: number,
): { shown: Set<number>; isWhole: boolean } {
  const starts = Array.from({ length: Math.min(initialCount, maxWhole + 1) }, (_, state) => stage.start(state));
  const whole = spread(stage, starts, maxWhole + 1);
  if (whole.size <= maxWhole) return { shown: whole, isWhole: true };
  const onRuns =
    paths.length > 0 ? paths.flatMap((path) => [...new Set(path)].slice(-MAX_RUN_NODES)) : starts.slice(0, 2);
  return { shown: spread(stage, onRuns, onRuns.length + NEIGHBOURS), isWhole: false };
}

/** Breadth-first, until there are `limit` nodes. */
function spread(stage: Stage, seeds: readonly number[], limit: number): Set<number> {
  const nodes = new Set(seeds);
  for (const node of nodes) {
    for (const target of stage.successors(node)) {
      if (nodes.size >= limit) return nodes;
      nodes.add(target);
    }
  }
  return nodes;
}

function nameOf(space: StateSpace, state: number): string {
  return space.system.nameOf(stateAt(space, state)) ?? `s${state}`;
}

function secretsOf(space: StateSpace, state: number): string {
  const secrets = space.system.model.variables.filter(
    ({ level, initial }) => level === "high" && initial === undefined,
  );
  return formatStore(storeOf(secrets, stateAt(space, state)));
}

function describe(
  space: StateSpace,
  states: readonly number[],
): Pick<PictureNode, "members" | "description" | "ranges"> {
  const names = states.slice(0, MAX_MEMBERS).map((state) => nameOf(space, state));
  const members = `${names.join(" ")}${states.length > MAX_MEMBERS ? " …" : ""}`;
  if (states.length > 1) return { members, description: `a set of ${states.length} states`, ranges: [] };
  const { system } = space;
  const state = stateAt(space, states[0]);
  const threads = threadPositions(system, state).map(({ id, line }) => `thread ${id} at line ${line}`);
  const store = formatStore(storeOf([...system.model.variables, ...system.memory], state));
  return { members, description: [store, ...threads].join("; "), ranges: rangesOf(system, state) };
}
