import { Spline, Variable } from "lucide-react";
import type { ReactNode } from "react";
import { openableValues } from "../../../../models/fault-tree/editing/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import { MARKOV_VIEW, useMakeParameter, useSelectedElement, useShownModel } from "./state.ts";

export function InspectorActions(): ReactNode {
  const { format } = useSession();
  const element = useSelectedElement();
  const makeParameter = useMakeParameter();
  const [, setView] = useChosenTab("view");
  const [, setModel] = useShownModel();
  if (!element) return null;
  const [main] = openableValues(element).filter(({ role }) => role === "rate" || role === "probability");
  const showImc = (): void => {
    setModel("element");
    setView(MARKOV_VIEW);
  };
  return (
    <div className="row">
      {main && (
        <Button icon={Variable} onClick={() => makeParameter(element.name, main)}>
          Make the {main.role} a parameter
        </Button>
      )}
      {format !== "open-psa" && (
        <Button icon={Spline} title="The automaton of this element in the compositional method" onClick={showImc}>
          I/O-IMC
        </Button>
      )}
    </div>
  );
}
