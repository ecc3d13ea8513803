import { lazy } from "react";
import type { TreeExtension } from "../session.ts";
import "./causes.css";
import { Comparison, PinButton, usePinnedCurves } from "./comparison.tsx";
import { LikeliestWay } from "./likeliest-way.tsx";
import { RequirementBadges, Requirements } from "./requirements.tsx";
import { SimulationSection } from "./simulation.tsx";
import { WhatIfFields } from "./what-if.tsx";

const Ranking = lazy(() => import("./ranking.tsx"));
const Cuts = lazy(() => import("./cuts.tsx"));
const EventTable = lazy(() => import("./event-table.tsx"));
const Changes = lazy(() => import("./changes.tsx"));
const Sweep = lazy(() => import("./sweep.tsx"));

export const causes: TreeExtension = {
  views: [
    { id: "events", title: "Events", needsRoom: true, content: <EventTable /> },
    { id: "sweep", title: "Sweep", content: <Sweep /> },
  ],
  panels: [
    { id: "causes", title: "Causes", content: <Ranking /> },
    { id: "cuts", title: "Cuts", content: <Cuts /> },
    {
      id: "changes",
      title: "Changes",
      words: "compare diff revision version review",
      isTucked: true,
      content: <Changes />,
    },
  ],
  headline: (
    <>
      <div className="row headline-actions">
        <LikeliestWay />
        <PinButton />
      </div>
      {/* After the button that brings it, so that this stays under the pointer. */}
      <Comparison />
      <RequirementBadges />
    </>
  ),
  results: (
    <>
      <Requirements />
      <SimulationSection />
    </>
  ),
  inspector: <WhatIfFields />,
  useCurves: usePinnedCurves,
};
