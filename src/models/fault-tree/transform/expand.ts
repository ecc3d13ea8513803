import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { houseEvent, switchesIn } from "../model/house.ts";
import type { TreeReading } from "../model/reading.ts";
import { type CheckedTree, checkTree } from "../model/rules/check.ts";
import type { FaultTree, Semantics, TreeDraft } from "../model/tree.ts";
import { leaveOpen } from "../model/values/defaults.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { expandCommonCauses } from "./common-cause.ts";
import { setInlined } from "./inlined.ts";
import { spellOut } from "./subsystems.ts";
import { assume, NO_WHAT_IF, type WhatIf } from "./what-if.ts";

/** What the passes may read. */
export interface ExpansionOptions extends Pick<FaultTreeQuery, "constants" | "open"> {
  readonly semantics: Semantics;
  readonly whatIf?: WhatIf;
}

/** One step from the tree as written to the tree that is analysed. It tells `derive` of each element that it makes. */
export type Pass<Tree> = (tree: Tree, options: ExpansionOptions, derive: (made: string, from: string) => void) => Tree;

export interface Passes {
  /** For what must be spelt out before the rules can judge the tree. The draft may be half made. */
  readonly onDraft: readonly Pass<TreeDraft>[];
  /** For what rests on a well-formed tree. Each must keep it so. */
  readonly onTree: readonly Pass<FaultTree>[];
}

function setSwitches(draft: TreeDraft, { constants }: ExpansionOptions): TreeDraft {
  const switches = switchesIn(draft, constants);
  if (switches.size === 0) return draft;
  const elements = draft.elements.map((element) => {
    const isOn = switches.get(element.name);
    return isOn === undefined ? element : houseEvent(element, isOn);
  });
  return { ...draft, elements };
}

const PASSES: Passes = {
  onDraft: [(draft, { open = [] }) => leaveOpen(draft, open), setSwitches, setInlined],
  // Assumptions come last, so that they can name what the other passes make.
  onTree: [expandCommonCauses, (tree, { whatIf = NO_WHAT_IF }) => assume(tree, whatIf)],
};

/** The map back to the source: for each element that a pass made, the written element that stands for it. */
export type Origins = ReadonlyMap<string, string>;

export interface Expansion extends CheckedTree {
  /** With the copies of its subsystems, and otherwise as written. */
  readonly draft: TreeDraft;
  /** The well-formed tree before the passes on it: what there is to warn about. */
  readonly checked?: FaultTree;
  readonly origins: Origins;
}

/** Runs the passes, with the rules between the two lists. The diagnostics mark written elements only. */
export function expandTree(
  source: TreeReading & { readonly text: string },
  options: ExpansionOptions,
  { onDraft, onTree }: Passes = PASSES,
): Expansion {
  const origins = new Map<string, string>();
  const derive = (made: string, from: string): void => void origins.set(made, origins.get(from) ?? from);
  const through = <Tree>(passes: readonly Pass<Tree>[], start: Tree): Tree =>
    passes.reduce((tree, pass) => pass(tree, options, derive), start);
  // Copies come first, and have no origins: the canvas shows them, and constants may name them.
  const { draft: spelt, errors } = source.hasSyntaxErrors
    ? { draft: source.draft, errors: [] }
    : spellOut(source.draft);
  if (errors.length > 0) return { draft: spelt, origins, diagnostics: [...errors, ...source.diagnostics] };
  const { written: _, ...plain } = spelt;
  const draft = source.hasSyntaxErrors ? plain : through(onDraft, plain);
  const { tree: checked, diagnostics } = checkTree({ ...source, draft }, options.semantics);
  const tree = checked && through(onTree, checked);
  return { draft: spelt, tree, checked, origins, diagnostics: inSource(diagnostics, origins) };
}

/** The same diagnostics, marking the written elements in place of those that were made from them. */
export function inSource(diagnostics: readonly Diagnostic[], origins: Origins): Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    if (!diagnostic.elements?.some((name) => origins.has(name))) return diagnostic;
    return { ...diagnostic, elements: [...new Set(diagnostic.elements.map((name) => origins.get(name) ?? name))] };
  });
}
