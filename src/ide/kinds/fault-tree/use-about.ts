import { useCallback } from "react";
import * as z from "zod/mini";
import { viewEntry } from "../../../core/view-state.ts";
import { setAbout } from "../../../models/fault-tree/editing/index.ts";
import type { FormatId } from "../../../models/fault-tree/formats/index.ts";
import type { TreeDraft } from "../../../models/fault-tree/model/index.ts";
import {
  aboutRequiring,
  firstMissionTime,
  joinedRequirements,
  TREE_VIEW,
} from "../../../models/fault-tree/studies/index.ts";
import type { ViewChange } from "../../document/model-document.ts";
import { useDocument, useView } from "../../document/use-document.ts";
import { useStable } from "../../tasks/use-stable.ts";
import type { AboutSession, TreeSession } from "./session.ts";

/** Only ever set in a preview, and so never stored. */
const TRIAL = { triedTime: viewEntry(z.optional(z.number()), undefined) };

/** The entry leaves the view as the file takes it over, and comes back with an undo. */
function handOver(key: keyof typeof TREE_VIEW): ViewChange {
  let held: unknown;
  return {
    forward: ({ [key]: entry, ...view }) => {
      held = entry;
      return view;
    },
    back: (view) => (held === undefined ? view : { ...view, [key]: held }),
  };
}

/** The mission and the requirements are the file's. Those of a stored view count until they are first changed. */
export function useAbout({ about }: TreeDraft, format: FormatId, change: TreeSession["change"]): AboutSession {
  const model = useDocument();
  const [storedTime] = useView(TREE_VIEW, "time");
  const [stored, setStored] = useView(TREE_VIEW, "requirements");
  const [tried, setTried] = useView(TRIAL, "triedTime");
  const savedTime = about?.mission || (storedTime ?? firstMissionTime(format));
  const setTime = useCallback(
    (mission: number) => change((draft) => setAbout(draft, { mission }), { view: handOver("time") }),
    [change],
  );
  const tryTime = useCallback((time: number) => model.preview(() => setTried(time)), [model, setTried]);
  const setRequirements = useCallback(
    (requirements: readonly string[]) => {
      const text = model.text;
      const isDone = change((draft) => setAbout(draft, aboutRequiring(draft, requirements, savedTime)), {
        view: handOver("requirements"),
      });
      // What only the view held can go without a change to the text.
      if (isDone && model.text === text) setStored([]);
      return isDone;
    },
    [model, change, setStored, savedTime],
  );
  const requirements = useStable(joinedRequirements(about?.requirements ?? [], stored));
  return { unit: about?.unit, time: tried ?? savedTime, savedTime, setTime, tryTime, requirements, setRequirements };
}
