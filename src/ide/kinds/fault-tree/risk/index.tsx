import { lazy, type ReactNode, Suspense, useContext } from "react";
import type { Tab } from "../../../controls/tabs.tsx";
import { UncertainContext } from "../uncertainty/use-spread.ts";
import { EVENT_TREE_VIEW, RiskContext, type RiskState, SEQUENCES_PANEL } from "./state.ts";

const EventTreeView = lazy(() => import("./event-tree-view.tsx"));
const SequencesPanel = lazy(() => import("./sequences-panel.tsx"));
const TopUncertainty = lazy(() => import("./top-uncertainty.tsx"));

export const RiskHeadline = lazy(() => import("./risk-headline.tsx"));
export const PartInspector = lazy(() => import("./part-inspector.tsx"));

export const EVENT_TREE_TAB: Tab = {
  id: EVENT_TREE_VIEW,
  title: "Event tree",
  words: "initiator sequence consequence risk",
  content: <EventTreeView />,
};
export const SEQUENCES_TAB: Tab = { id: SEQUENCES_PANEL, title: "Sequences", content: <SequencesPanel /> };

export function UncertaintySection(): ReactNode {
  return (
    useContext(RiskContext).isUncertain && (
      <Suspense>
        <TopUncertainty />
      </Suspense>
    )
  );
}

export function RiskProvider({ state, children }: { state: RiskState; children: ReactNode }): ReactNode {
  return (
    <RiskContext value={state}>
      <UncertainContext value={state.isUncertain}>{children}</UncertainContext>
    </RiskContext>
  );
}
