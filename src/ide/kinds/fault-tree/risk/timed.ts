import { useMemo } from "react";
import { hasTimedPaths } from "../../../../models/fault-tree/model/index.ts";
import { useSession } from "../session.ts";

/** Whether the sequences depend on the mission time, through an event or an expression on a path. */
export function useIsTimed(): boolean {
  const { draft, traits } = useSession();
  return useMemo(() => !traits.isTimeless || hasTimedPaths(draft.risk), [draft.risk, traits]);
}
