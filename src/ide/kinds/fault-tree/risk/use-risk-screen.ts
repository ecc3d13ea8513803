import { useMemo } from "react";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { type Range, touches } from "../../../../core/source/range.ts";
import { hasSequences, partOfId, partRanges } from "../../../../models/fault-tree/model/index.ts";
import type { Tab } from "../../../controls/tabs.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import type { TreeSession } from "../session.ts";
import { EVENT_TREE_TAB, SEQUENCES_TAB } from "./index.tsx";
import { EVENT_TREE_VIEW, type RiskState, useRiskState } from "./state.ts";

export interface RiskScreen {
  readonly state: RiskState;
  /** The headline is about the sequences, and not about the top. */
  readonly hasHeadline: boolean;
  /** A part of an event tree is selected. */
  readonly hasPart: boolean;
  readonly highlights: readonly Range[];
  readonly onCursor: (offset: number) => void;
  readonly withView: (views: readonly Tab[]) => readonly Tab[];
  readonly withPanel: (panels: readonly Tab[]) => readonly Tab[];
}

/** These are about the top. Its cuts make room for the sequences, which list their own. */
const TOP_PANELS = ["results", "causes"];

/** A model with an event tree opens on it. For any other, the view waits among the tucked ones. */
export function useRiskScreen(session: Omit<TreeSession, "play">, diagnostics: readonly Diagnostic[]): RiskScreen {
  const { draft, whatIf } = session;
  const state = useRiskState(session, diagnostics);
  const [selection, setSelection] = useSelection();
  const [view] = useChosenTab("view");
  const parts = useMemo(() => partRanges(draft.risk), [draft.risk]);
  const [hasTrees, isAsked] = [(draft.risk?.eventTrees.length ?? 0) > 0, hasSequences(draft)];
  const hasTop = (whatIf.top ?? draft.top) !== undefined;
  return {
    state,
    hasHeadline: isAsked && (!hasTop || ["", EVENT_TREE_VIEW, "sweep"].includes(view)),
    hasPart: hasTrees && partOfId(selection.at(-1)) !== undefined,
    highlights: parts.flatMap(({ id, range }) => (selection.includes(id) ? range : [])),
    onCursor(offset) {
      const part = parts.findLast(({ range }) => touches(range, offset));
      if (part && part.id !== selection.at(-1)) setSelection([part.id]);
    },
    withView: (views) => (hasTrees ? [EVENT_TREE_TAB, ...views] : [...views, { ...EVENT_TREE_TAB, isTucked: true }]),
    withPanel: (panels) =>
      isAsked
        ? [
            SEQUENCES_TAB,
            ...panels.map((tab) =>
              tab.id !== "cuts" && (hasTop || !TOP_PANELS.includes(tab.id)) ? tab : { ...tab, isTucked: true },
            ),
          ]
        : panels,
  };
}
