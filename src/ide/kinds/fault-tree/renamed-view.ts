// The view names elements and parameters. It follows them through a rename, and forgets those that are deleted, so
// that a later element of the same name inherits nothing.
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { readEntry } from "../../../core/view-state.ts";
import { renamedId } from "../../../models/fault-tree/drawing/index.ts";
import { applyGesture, findElement, rename } from "../../../models/fault-tree/editing/index.ts";
import { TREE_VIEW, type TreeViewState } from "../../../models/fault-tree/studies/index.ts";
import type { Scenario, WhatIf } from "../../../models/fault-tree/transform/index.ts";
import type { View, ViewChange } from "../../document/model-document.ts";

/** What each name has become: another, or undefined if it is gone. The others stay. */
type Fates = ReadonlyMap<string, string | undefined>;

interface Renaming {
  readonly elements: Fates;
  readonly parameters: Fates;
}

function fateOf(fates: Fates, name: string): string | undefined {
  return fates.has(name) ? fates.get(name) : name;
}

function followAll(fates: Fates, names: readonly string[]): string[] {
  return names.flatMap((name) => fateOf(fates, name) ?? []);
}

function followRows<Row extends [string, ...unknown[]]>(rows: Row[], { parameters }: Renaming): Row[] {
  const taken = new Set(parameters.values());
  return rows.flatMap((row) => {
    const name = parameters.has(row[0]) || !taken.has(row[0]) ? fateOf(parameters, row[0]) : undefined;
    return name === undefined ? [] : [row.with(0, name) as Row];
  });
}

function followWhatIf({ failed, perfect, top }: WhatIf, { elements }: Renaming): WhatIf {
  return {
    failed: followAll(elements, failed),
    perfect: followAll(elements, perfect),
    top: top && fateOf(elements, top),
  };
}

/** The pinned design is another text, which is compared by its elements' names. It keeps what is deleted here. */
function followPinned(pinned: Scenario, renaming: Renaming): Scenario {
  // Of a gate and the nested formulas that are called after it, the gate has the shortest name.
  const renames = [...renaming.elements].filter(([, name]) => name !== undefined);
  const [[old, name] = []] = renames.sort(([a], [b]) => a.length - b.length);
  if (old === undefined || name === undefined) return pinned;
  try {
    const { edits, fates } = applyGesture(
      pinned.text,
      (draft) => (findElement(draft, old) ? rename(draft, old, name) : { draft }),
      pinned.semantics,
    );
    const whatIf = followWhatIf(pinned.whatIf, { ...renaming, elements: fates });
    return { ...pinned, text: applyEdits(pinned.text, edits), whatIf };
  } catch (error) {
    if (error instanceof InputError) return pinned;
    throw error;
  }
}

const followRun: Follower<"run"> = (run, { elements }) => {
  if (!run) return run;
  const steps = run.steps.map((step) => ({
    ...step,
    element: fateOf(elements, step.element) ?? "",
    link: step.link && (fateOf(elements, step.link) ?? ""),
  }));
  const broken = steps.findIndex(({ element, link }) => element === "" || link === "");
  return broken < 0 ? { ...run, steps } : { steps: steps.slice(0, broken), index: Math.min(run.index, broken) };
};

/** A knob is stored by its title: "parameter x", "rate of A". */
const followSweep: Follower<"sweep"> = (sweep, { elements, parameters }) => {
  const [, what, old] = /^(parameter |.*? of )(.*)$/.exec(sweep.knob ?? "") ?? [];
  if (old === undefined) return sweep;
  const name = fateOf(what === "parameter " ? parameters : elements, old);
  return name === undefined ? { measure: sweep.measure } : { ...sweep, knob: what + name };
};

type Follower<Key extends keyof TreeViewState> = (value: TreeViewState[Key], renaming: Renaming) => TreeViewState[Key];

/** The entries that hold names. */
const FOLLOWERS: { readonly [Key in keyof TreeViewState]?: Follower<Key> } = {
  whatIf: followWhatIf,
  folding: (folding, { elements }) => ({
    ...folding,
    expanded: followAll(elements, folding.expanded),
    collapsed: followAll(elements, folding.collapsed),
  }),
  pinned: (pinned, renaming) => pinned && followPinned(pinned, renaming),
  run: followRun,
  clock: (clock, { elements }) => ({
    ...clock,
    forced: clock.forced.flatMap(({ time, event }) =>
      followAll(elements, [event]).map((name) => ({ time, event: name })),
    ),
  }),
  sweep: followSweep,
  constants: followRows,
  ranges: followRows,
  mapAxes: (names, { parameters }) => followAll(parameters, names),
};

function followEntry<Key extends keyof TreeViewState>(key: Key, stored: unknown, renaming: Renaming): unknown {
  const value = readEntry<unknown>(TREE_VIEW[key], stored) as TreeViewState[Key];
  const followed = FOLLOWERS[key]?.(value, renaming);
  return JSON.stringify(followed) === JSON.stringify(value) ? stored : followed;
}

function follow(view: View, renaming: Renaming): View {
  if (renaming.elements.size + renaming.parameters.size === 0) return view;
  const keys = (Object.keys(FOLLOWERS) as (keyof TreeViewState)[]).filter((key) => view[key] !== undefined);
  const ids = Array.isArray(view.selection) ? view.selection.map(String) : [];
  const selection = ids.flatMap((id) => renamedId(id, (name) => fateOf(renaming.elements, name)) ?? []);
  return {
    ...view,
    ...Object.fromEntries(keys.map((key) => [key, followEntry(key, view[key], renaming)])),
    ...(selection.join() !== ids.join() && { selection }),
  };
}

function inverted(fates: Fates): Fates {
  return new Map([...fates].flatMap(([old, name]) => (name === undefined ? [] : [[name, old]])));
}

/** What a gesture does to the view. Undo gives back each entry that the user has not set since, and renames the others. */
export function viewChangeOf(
  { elements = new Map(), parameters = new Map() }: Partial<Renaming>,
  selection?: readonly string[],
): ViewChange {
  let [before, after]: View[] = [{}, {}];
  return {
    forward: (view) => {
      before = view;
      after = { ...follow(view, { elements, parameters }), ...(selection && { selection }) };
      return after;
    },
    back: (view) => {
      const untouched = Object.keys(after).filter((key) => view[key] === after[key]);
      return {
        ...follow(view, { elements: inverted(elements), parameters: inverted(parameters) }),
        ...Object.fromEntries(untouched.map((key) => [key, before[key]])),
      };
    },
  };
}
