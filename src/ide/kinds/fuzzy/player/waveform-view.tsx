import { Download } from "lucide-react";
import { type MouseEvent, type ReactNode, useMemo } from "react";
import { attributesOf } from "../../../../models/fuzzy/views/focus.ts";
import type { Playhead } from "../../../../models/fuzzy/views/graphs.ts";
import { drawWaveform } from "../../../../models/fuzzy/views/waveform.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";
import { MenuButton } from "../../../controls/overlays.tsx";
import { useSize } from "../../../controls/use-size.ts";
import { pictureCommands } from "../../../export/download.ts";
import { useSession } from "../session.ts";

interface WaveformViewProps {
  readonly playhead: Playhead;
  readonly onIndex: (index: number) => void;
  readonly isStale: boolean;
  readonly isLarge?: boolean;
}

/** The attributes of the selected formula come first. A click moves the player, whose own controls serve the keyboard. */
export function WaveformView({ playhead: { run, index }, onIndex, isStale, isLarge }: WaveformViewProps): ReactNode {
  const { focus, checked } = useSession();
  const [ref, { width }] = useSize();
  const part = checked?.model === run.model ? focus?.part : undefined;
  const stressed = useMemo(() => (part ? attributesOf(part) : []), [part]);
  const waveform = drawWaveform(run, { index, stressed, width, laneHeight: isLarge ? 38 : 24 });
  const pick = ({ clientX, currentTarget }: MouseEvent): void =>
    onIndex(waveform.stepAt(clientX - currentTarget.getBoundingClientRect().left));
  return (
    <figure className={`waveform ${isLarge ? "large" : ""} ${isStale ? "stale" : ""}`}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard must be able to do */}
      <section ref={ref} aria-label="Waveforms" tabIndex={0}>
        <svg
          className="result"
          width={width}
          height={waveform.frame.height}
          role="img"
          aria-label={`The attributes at each of ${run.steps.length} steps`}
          onPointerDown={pick}
        >
          <ShapeList shapes={waveform.shapes} />
        </svg>
      </section>
      <div className="chart-menu">
        <MenuButton
          label="Save the waveforms"
          icon={Download}
          commands={pictureCommands("waveforms", "Waveforms", () => waveform)}
        />
      </div>
    </figure>
  );
}
