import { Hand, Play } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../../controls/buttons.tsx";
import { useSession } from "../session.ts";
import type { Playback } from "./use-playback.ts";

/** The two ways to open the player. */
export function PlayButtons({ playback }: { playback: Playback }): ReactNode {
  const { focus, verdictOf, checked } = useSession();
  const trace = focus && verdictOf(focus.property).verdict?.trace;
  return (
    <div className="row">
      {trace && (
        <Button icon={Play} variant="primary" onClick={playback.playTrace}>
          Play the {trace.kind}
        </Button>
      )}
      <Button icon={Hand} disabled={!checked} onClick={() => playback.runByHand()}>
        Run by hand
      </Button>
    </div>
  );
}
