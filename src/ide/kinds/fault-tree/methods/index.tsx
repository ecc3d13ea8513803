import { lazy } from "react";
import type { TreeExtension } from "../session.ts";
import { InspectorActions } from "./inspector-actions.tsx";
import { MARKOV_VIEW, PARAMETERS_PANEL, REGIONS_VIEW } from "./state.ts";

const MarkovView = lazy(() => import("./markov-view.tsx"));
const RegionsView = lazy(() => import("./regions-view.tsx"));
const ParametersPanel = lazy(() => import("./parameters-panel.tsx"));

export const methods: TreeExtension = {
  views: [
    { id: MARKOV_VIEW, title: "Markov model", needsRoom: true, content: <MarkovView /> },
    { id: REGIONS_VIEW, title: "Regions", content: <RegionsView /> },
  ],
  panels: [{ id: PARAMETERS_PANEL, title: "Parameters", words: "sensitivity formula", content: <ParametersPanel /> }],
  inspector: <InspectorActions />,
};
