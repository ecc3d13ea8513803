// The parts of the screen for repair, tests and cost. Each loads when a tree first needs it.
import { lazy } from "react";
import type { Tab } from "../../../controls/tabs.tsx";

export const MaintainedStats = lazy(() => import("./stats.tsx"));
export const SawtoothSection = lazy(() => import("./sawtooth.tsx"));
export const ClockPlayer = lazy(() => import("./clock-player.tsx"));
const IntervalView = lazy(() => import("./interval-view.tsx"));

export const INTERVAL_VIEW: Tab = {
  id: "interval",
  title: "Interval",
  words: "best cheapest longest proof test inspection cost SIL",
  needsRoom: true,
  content: <IntervalView />,
};
