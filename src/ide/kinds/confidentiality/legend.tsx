import type { ReactNode } from "react";
import { formatCount } from "../../../core/format.ts";
import type { StatePicture } from "../../../models/confidentiality/picture/picture.ts";

const STAGE_NOTES = {
  states: "Dashed: a silent step.",
  "stutter-free": "An edge is silent steps and then one visible change.",
  determinised: "A node is all the states that one observation can enter.",
};

interface LegendProps {
  readonly picture?: StatePicture;
  /** Nodes are named by their watched values. */
  readonly showsValues: boolean;
  /** Only the states of the runs are drawn. */
  readonly isNarrowed?: boolean;
}

/** The key under a state graph. */
export function Legend({ picture, showsValues, isNarrowed }: LegendProps): ReactNode {
  if (!picture) return null;
  const { stage, observed, isWhole, states, paths } = picture;
  const part = isNarrowed ? "the runs" : paths.length > 0 ? "the runs and their neighbours" : "the first";
  const notes = [
    showsValues &&
      observed.length > 0 &&
      `Nodes show ${observed.slice(0, 8).join(", ")}${observed.length > 8 ? ", …" : ""}.`,
    STAGE_NOTES[stage],
    "Double border: divergent (can stay so for ever).",
    (isNarrowed || !isWhole) &&
      `Of ${formatCount(states)} states, only ${part} are drawn; a dashed node has more successors.`,
  ];
  return <p className="hint mt-legend">{notes.filter(Boolean).join(" ")}</p>;
}
