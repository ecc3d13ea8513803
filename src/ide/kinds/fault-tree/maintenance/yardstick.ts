import { useMemo } from "react";
import { TREE_VIEW, usualYardstick, type Yardstick } from "../../../../models/fault-tree/studies/index.ts";
import { useView } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";

/** What a maintained tree is judged by: the user's choice, or else what suits the tree. */
export function useYardstick(): [Yardstick, (yardstick: Yardstick) => void] {
  const { draft } = useSession();
  const [chosen, choose] = useView(TREE_VIEW, "yardstick");
  const usual = useMemo(() => usualYardstick(draft), [draft]);
  return [chosen ?? usual, choose];
}
