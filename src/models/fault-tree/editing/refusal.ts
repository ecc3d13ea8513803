import { InputError } from "../../../core/runtime/errors.ts";
import { KINDS } from "../model/kinds.ts";
import type { DraftElement, Semantics, TreeDraft } from "../model/tree.ts";
import { expandTree } from "../transform/expand.ts";
import { inputsOf, nameMaker, newElement } from "./elements.ts";

/** The draft with events made up wherever one is still missing, so that only its real faults are left. */
function completed(draft: TreeDraft): TreeDraft {
  const fresh = nameMaker(draft);
  const filled = draft.elements.map((element): DraftElement => {
    if (element.role === "event") return element;
    const least = Math.max(
      KINDS[element.kind].arity[0],
      element.role === "gate" ? Math.min(element.threshold ?? 1, 1000) : 0,
    );
    const missing = Array.from({ length: least - element.inputs.length }, () => fresh("missing"));
    return { ...element, inputs: [...element.inputs, ...missing] };
  });
  const top = draft.top ?? fresh("missing");
  const defined = new Set(filled.map(({ name }) => name));
  const undefinedNames = new Set([top, ...filled.flatMap(inputsOf)].filter((name) => !defined.has(name)));
  const blank = { elements: [], parameters: [] };
  return {
    ...draft,
    top,
    elements: [...filled, ...[...undefinedNames].map((name) => newElement(blank, "event", name))],
  };
}

function faultsOf(draft: TreeDraft, semantics: Semantics): string[] {
  const reading = {
    draft: completed(draft),
    positions: new Map(),
    names: [],
    diagnostics: [],
    hasSyntaxErrors: false,
    text: "",
  };
  try {
    const { diagnostics } = expandTree(reading, { semantics });
    return diagnostics.flatMap(({ severity, message }) => (severity === "error" ? message : []));
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
}

/** Why a change would break the tree, if it would. Being unfinished is no fault, and a broken tree may be changed. */
export function refusalOf(before: TreeDraft, after: TreeDraft, semantics: Semantics): string | undefined {
  const [fault] = faultsOf(after, semantics);
  return fault !== undefined && faultsOf(before, semantics).length === 0 ? fault : undefined;
}
