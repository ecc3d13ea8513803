import { createContext, type ReactNode, useContext, useEffect } from "react";
import type { Series } from "../../../core/drawing/line-chart.ts";
import type { TreeTraits } from "../../../models/fault-tree/drawing/index.ts";
import type { TreeGesture } from "../../../models/fault-tree/editing/index.ts";
import type { FormatId } from "../../../models/fault-tree/formats/index.ts";
import { formatTime, type Semantics, type TimeUnit, type TreeDraft } from "../../../models/fault-tree/model/index.ts";
import type { PlayStep } from "../../../models/fault-tree/play/index.ts";
import type { Scenario, WhatIf } from "../../../models/fault-tree/transform/index.ts";
import type { Tab } from "../../controls/tabs.tsx";
import type { EditOptions } from "../../document/model-document.ts";

/** What a panel puts on the canvas in place of the probabilities. Memoise it. */
export interface Overlay {
  /** For the legend. */
  readonly title: string;
  /** By element: the figure to show, and its heat from 0 to 1. */
  readonly shading?: ReadonlyMap<string, { readonly figure: string; readonly heat: number }>;
  /** These elements are lit, with the ways from them to the top, and all else fades. */
  readonly lit?: readonly string[];
  /** By element: a tag on its corner, a note for the hover, and perhaps a figure. */
  readonly tags?: ReadonlyMap<string, { readonly text: string; readonly note: string; readonly figure?: string }>;
  readonly isStale?: boolean;
}

export interface ParameterSession {
  /** The value of each parameter in the results: the saved one, unless another is being tried. */
  readonly constants: Scenario["constants"];
  readonly savedConstants: Scenario["constants"];
  /** Writes these values to the file, and leaves the other parameters alone. */
  readonly setConstants: (values: Scenario["constants"], options?: EditOptions) => boolean;
  /** Shows the results for these values, as a preview. */
  readonly tryConstants: (values: Scenario["constants"]) => void;
}

export interface AboutSession {
  /** Of the model's times and rates, if the file says. */
  readonly unit?: TimeUnit;
  /** The mission time in the results: the saved one, unless another is being tried. */
  readonly time: number;
  readonly savedTime: number;
  /** Writes it to the file. */
  readonly setTime: (time: number) => boolean;
  readonly tryTime: (time: number) => void;
  readonly requirements: readonly string[];
  /** Writes them to the file. */
  readonly setRequirements: (requirements: readonly string[]) => boolean;
}

/** What every part of the fault-tree screen shares. */
export interface TreeSession extends ParameterSession, AboutSession {
  /** The last draft without syntax errors. */
  readonly draft: TreeDraft;
  readonly format: FormatId;
  /** Those of the last well-formed tree. */
  readonly traits: TreeTraits;
  /** The input of every analysis. It is undefined while the text is no well-formed tree. */
  readonly scenario?: Scenario;
  /** The times at which curves are computed. The mission time is among them. */
  readonly curveTimes: readonly number[];
  /** The curve keeps to the periodic tests around the mission time. */
  readonly isCurveCropped: boolean;
  /** What the top's probability at a time is. */
  readonly topMeasure: "unreliability" | "unavailability";
  readonly isLog: boolean;
  readonly setLog: (isLog: boolean) => void;
  readonly semantics: Semantics;
  readonly setSemantics: (semantics: Semantics) => void;
  readonly whatIf: WhatIf;
  readonly setWhatIf: (whatIf: WhatIf) => void;
  /** Runs a gesture as one undo step. If it is refused, the user is told why and the result is false. */
  readonly change: (gesture: TreeGesture, options?: EditOptions) => boolean;
  /** Opens the player on a run in which these events fail in this order, and gives its steps. */
  readonly play: (events: readonly string[]) => Promise<readonly PlayStep[] | undefined>;
  readonly setOverlay: (overlay: Overlay | undefined) => void;
}

/** What a group of panels adds to the screen. Heavy content should be a `lazy` component. */
export interface TreeExtension {
  readonly views: readonly Tab[];
  readonly panels: readonly Tab[];
  /** Under the headline numbers, whichever tab is chosen. */
  readonly headline?: ReactNode;
  /** In the Results tab, under the curve. */
  readonly results?: ReactNode;
  /** At the foot of the inspector. `useSelection` tells the element. */
  readonly inspector?: ReactNode;
  /** A hook for curves to draw beside the tree's own, at the session's `curveTimes`. */
  readonly useCurves?: () => readonly Series[];
}

export const SessionContext = createContext<TreeSession | undefined>(undefined);

export function useSession(): TreeSession {
  const session = useContext(SessionContext);
  if (!session) throw new Error("useSession needs the fault-tree screen");
  return session;
}

/** As it follows "at" or "by": "time 100", or "1 year". */
export function momentOf(time: number, unit: TimeUnit | undefined): string {
  return `${unit ? "" : "time "}${formatTime(time, unit, 6)}`;
}

export function assumptionsOf({ top, failed, perfect }: WhatIf): string[] {
  return [
    ...(top === undefined ? [] : [`${top} is the top`]),
    ...failed.map((name) => `${name} has failed`),
    ...perfect.map((name) => `${name} is perfect`),
  ];
}

/** What a saved picture or table shows, with the what-if, which its model's file does not hold. */
export function subjectOf(shown: string, { whatIf }: Pick<TreeSession, "whatIf">): string {
  const assumed = assumptionsOf(whatIf);
  return assumed.length > 0 ? `${shown}, if ${assumed.join(", ")}` : shown;
}

/** Shows the overlay for as long as the component is on screen. */
export function useOverlay(overlay: Overlay | undefined): void {
  const { setOverlay } = useSession();
  useEffect(() => {
    if (!overlay) return;
    setOverlay(overlay);
    return () => setOverlay(undefined);
  }, [overlay, setOverlay]);
}
