import type { ReactNode } from "react";
import { formatCount } from "../../../core/format.ts";
import type { StatePicture } from "../../../models/confidentiality/picture/picture.ts";

const STAGE_NOTES = {
  states: "Dashed: a silent step.",
  "stutter-free": "An edge is silent steps and then one visible change.",
  determinised: "A node is all the states that one observation can enter.",
};

/** The key under a state graph. `showsValues` is true if nodes are named by their watched values. */
export function Legend({ picture, showsValues }: { picture?: StatePicture; showsValues: boolean }): ReactNode {
  if (!picture) return null;
  const { stage, observed, isWhole, states, paths } = picture;
  const part = paths.length > 0 ? "the runs and their neighbours" : "the first";
  const notes = [
    showsValues &&
      observed.length > 0 &&
      `Nodes show ${observed.slice(0, 8).join(", ")}${observed.length > 8 ? ", …" : ""}.`,
    STAGE_NOTES[stage],
    "Double border: divergent (can stay so for ever).",
    !isWhole && `Of ${formatCount(states)} states, only ${part} are drawn; a dashed node has more successors.`,
  ];
  return <p className="hint mt-legend">{notes.filter(Boolean).join(" ")}</p>;
}
