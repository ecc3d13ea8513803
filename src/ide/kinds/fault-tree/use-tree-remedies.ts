import { plural } from "../../../core/format.ts";
import { TREE_VIEW } from "../../../models/fault-tree/studies/index.ts";
import { useView } from "../../document/use-document.ts";
import { type Offer, useRemedies } from "../../services/remedies.ts";
import { useChosenTab } from "../../workbench/workbench.tsx";
import { PARAMETERS_PANEL } from "./methods/state.ts";

const SHORT_CUT = 4;

export function useTreeRemedies(): void {
  const [, setPanel] = useChosenTab("panel");
  const [, setSemantics] = useView(TREE_VIEW, "semantics");
  const [cuts, setCuts] = useView(TREE_VIEW, "cuts");
  const show = (title: string, panel: string): Offer => ({ title, run: () => setPanel(panel) });
  const maxOrder = Math.min(SHORT_CUT, (cuts.maxOrder ?? Number.POSITIVE_INFINITY) - 1);
  useRemedies({
    "set-time": () => show("Set the mission time", "results"),
    "set-value": () => show("Show the parameters", PARAMETERS_PANEL),
    "set-range": () => show("Show the parameters", PARAMETERS_PANEL),
    // The IDE chooses among the exact engines by itself.
    "use-engine": ({ engine }) => (engine === "simulation" ? show("Go to simulation", "results") : undefined),
    "use-semantics": ({ semantics }) =>
      semantics === "storm" || semantics === "coral"
        ? { title: `Use the semantics ${semantics}`, run: () => setSemantics(semantics) }
        : undefined,
    "shorten-cuts": () =>
      maxOrder > 0
        ? { title: `Keep to cuts of up to ${plural(maxOrder, "event")}`, run: () => setCuts({ ...cuts, maxOrder }) }
        : undefined,
  });
}
