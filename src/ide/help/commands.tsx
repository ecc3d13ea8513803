import { Compass } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { create } from "zustand";
import { VERSION } from "../../core/version.ts";
import { Button } from "../controls/buttons.tsx";
import { showDialog } from "../controls/dialog-host.tsx";
import { useOpenDocument } from "../document/open-document.ts";
import type { Command } from "../services/commands.ts";
import { browserNotes } from "../services/notes.ts";
import { IS_EMBEDDED } from "../share/address.ts";
import { useWorkspace } from "../workspace/documents.ts";
import { isOwnWork } from "../workspace/storage/names.ts";

const ReferenceDialog = lazy(() => import("./reference-dialog.tsx"));
const Tour = lazy(() => import("./tour.tsx"));

const TOUR_KEY = "faultline-toured";
const useTour = create(() => ({ isTaken: browserNotes.read(TOUR_KEY).length > 0 }));

function startTour(): void {
  browserNotes.write(TOUR_KEY, "yes");
  useTour.setState({ isTaken: true });
  showDialog(<Tour />);
}

function showReference(): void {
  showDialog(<ReferenceDialog kind={useOpenDocument.getState().model?.kind ?? "fault-tree"} />);
}

export const HELP_COMMANDS: readonly Command[] = [
  { id: "language-reference", title: "Language reference", keys: ["Mod+Alt+L"], run: showReference },
  ...(IS_EMBEDDED ? [] : [{ id: "take-tour", title: "Take the tour", run: startTour }]),
  {
    id: "licences",
    title: `Licences of Faultline ${VERSION}`,
    run: () => void window.open("licences.txt", "_blank", "noopener"),
  },
];

/** For a newcomer: it goes once they have taken the tour, or have a model of their own. */
export function TourOffer(): ReactNode {
  const { isTaken } = useTour();
  const hasOwnWork = useWorkspace(({ models }) => [...models.values()].some(isOwnWork));
  if (isTaken || hasOwnWork) return null;
  return (
    <Button icon={Compass} className="tour-offer" onClick={startTour}>
      Take the tour
    </Button>
  );
}
