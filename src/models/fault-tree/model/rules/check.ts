import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import { houseEvent } from "../house.ts";
import type { TreeReading } from "../reading.ts";
import { hasSequences, NO_TOP } from "../risk.ts";
import type { FaultTree, Semantics, TreeDraft } from "../tree.ts";
import { checkRanges } from "../values/ranges.ts";
import { checkCycles } from "./cycles.ts";
import { checkInputs, checkNegations } from "./inputs.ts";
import { checkMaintenance } from "./maintenance.ts";
import { checkNames } from "./names.ts";
import { droppedLinks, expandConnectives, resolve } from "./resolve.ts";
import { checkRisk } from "./risk.ts";
import { checkSpares } from "./spares.ts";

export interface CheckedTree {
  /** Present if no diagnostic is an error. */
  readonly tree?: FaultTree;
  /** Those of reading too. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks that a document is a well-formed tree. A rule runs only if those that it builds on hold. */
export function checkTree(source: TreeReading & { readonly text: string }, semantics: Semantics): CheckedTree {
  if (source.hasSyntaxErrors) return outcome(source.diagnostics);
  const draft = withSomeTop(source.draft);
  const naming = [...checkNames({ ...source, draft }, source.text), ...checkRisk(draft)];
  const local = [...source.diagnostics, ...naming, ...draft.elements.flatMap((element) => checkRanges(element))];
  if (naming.length > 0) return outcome(local);

  const written = resolve(draft);
  const shape = [...checkInputs(written, semantics), ...checkNegations(written), ...checkCycles(written)];
  const tree = shape.length === 0 ? expandConnectives(written) : written;
  const spares = shape.length === 0 ? checkSpares(tree, semantics) : [];
  const isSound = shape.length === 0 && !local.some(({ severity }) => severity === "error");
  const maintenance = isSound ? checkMaintenance(tree, semantics) : [];
  return outcome([...local, ...droppedLinks(draft), ...shape, ...spares, ...maintenance], tree);
}

/** Event trees need no top, but a `FaultTree` has one. */
function withSomeTop(draft: TreeDraft): TreeDraft {
  if (draft.top !== undefined || !hasSequences(draft)) return draft;
  return { ...draft, top: NO_TOP, elements: [...draft.elements, houseEvent({ name: NO_TOP }, false)] };
}

function outcome(all: readonly Diagnostic[], tree?: FaultTree): CheckedTree {
  const [errors, warnings] = ["error", "warning"].map((severity) =>
    all.filter((diagnostic) => diagnostic.severity === severity).slice(0, MAX_DIAGNOSTICS),
  );
  return { tree: errors.length === 0 ? tree : undefined, diagnostics: [...errors, ...warnings] };
}
