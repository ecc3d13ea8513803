import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight, Dices, Pause, Play, Repeat, X } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { Button, IconButton } from "../controls/buttons.tsx";
import { useCommands } from "../services/commands.ts";

export interface Choice {
  readonly label: string;
  /** Shown small after the label: a rate, a probability. */
  readonly detail?: string;
  /** Why it cannot be taken now. */
  readonly refusal?: string;
  readonly take: () => void;
}

interface TracePlayerProps {
  /** One sentence for each state of the run, the initial one first. */
  readonly steps: readonly string[];
  readonly index: number;
  readonly onIndex: (index: number) => void;
  /** The step that follows the last, in a run that ends in a loop. */
  readonly loopStart?: number;
  /** Buttons that go straight to a step: "The difference". One without an index is disabled. */
  readonly jumps?: readonly { readonly label: string; readonly index?: number }[];
  /** What can happen from the present step. Taking one replaces the rest of the run. */
  readonly choices?: readonly Choice[];
  readonly choicesLabel?: string;
  readonly onRandom?: () => void;
  readonly onClose?: () => void;
  /** The kind's own controls, at the right of the bar. */
  readonly actions?: ReactNode;
  /** The kind's own view of the run. */
  readonly children?: ReactNode;
}

const STEP_MILLISECONDS = 800;
const MAX_CHOICES = 60;

function Choices({ label, choices }: { label: string; choices: readonly Choice[] }): ReactNode {
  return (
    <fieldset className="choices" aria-label={label}>
      <span className="muted">{label}</span>
      {choices.slice(0, MAX_CHOICES).map(({ label: text, detail, refusal, take }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: by place, so that the focus stays put from step to step
        <Button key={index} disabled={refusal !== undefined} title={refusal} onClick={take}>
          {text}
          {detail && <small>{detail}</small>}
        </Button>
      ))}
      {choices.length > MAX_CHOICES && <span className="muted">and {choices.length - MAX_CHOICES} more</span>}
    </fieldset>
  );
}

/** The one player for failure sequences, timed runs, witnesses and attacks. The kind owns the run and the index. */
export function TracePlayer(props: TracePlayerProps): ReactNode {
  const { steps, onIndex, loopStart, jumps = [], choices = [], choicesLabel = "Next", onRandom, onClose } = props;
  const last = steps.length - 1;
  const index = Math.max(0, Math.min(props.index, last));
  const next = index < last ? index + 1 : loopStart;
  const [wantsToPlay, setWantsToPlay] = useState(false);
  const isPlaying = wantsToPlay && next !== undefined;
  if (wantsToPlay && !isPlaying) setWantsToPlay(false);

  const forward = (): void => (next === undefined ? undefined : onIndex(next));
  const back = (): void => onIndex(Math.max(0, index - 1));
  const togglePlay = (): void => {
    if (next === undefined) onIndex(0);
    setWantsToPlay(!isPlaying);
  };
  const tick = useEffectEvent(forward);
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(tick, STEP_MILLISECONDS);
    return () => clearInterval(timer);
  }, [isPlaying]);
  useCommands("Trace", [
    { id: "step-forward", title: "Step forward", keys: ["."], isDisabled: next === undefined, run: forward },
    { id: "step-back", title: "Step back", keys: [","], isDisabled: index === 0, run: back },
    { id: "play-pause-trace", title: "Play or pause the trace", isDisabled: last < 1, run: togglePlay },
    ...(onRandom ? [{ id: "make-random-run", title: "Make a random run", run: onRandom }] : []),
  ]);

  const isInLoop = loopStart !== undefined && index >= loopStart;
  return (
    <section className="player" aria-label="Trace player">
      <div className="player-bar">
        <div className="player-buttons">
          <IconButton icon={ChevronFirst} label="First step" disabled={index === 0} onClick={() => onIndex(0)} />
          <IconButton icon={ChevronLeft} label="Step back" shortcut="," disabled={index === 0} onClick={back} />
          <IconButton
            icon={isPlaying ? Pause : Play}
            label={isPlaying ? "Pause" : "Play"}
            disabled={last < 1}
            onClick={togglePlay}
          />
          <IconButton
            icon={ChevronRight}
            label="Step forward"
            shortcut="."
            disabled={next === undefined}
            onClick={forward}
          />
          <IconButton icon={ChevronLast} label="Last step" disabled={index === last} onClick={() => onIndex(last)} />
        </div>
        <div className="scrubber">
          {loopStart !== undefined && (
            <span className="loop-span" style={{ left: `${(100 * loopStart) / Math.max(1, last)}%` }} />
          )}
          <input
            type="range"
            aria-label="Step"
            aria-valuetext={`${index} of ${last}: ${steps[index]}`}
            max={last}
            value={index}
            disabled={last < 1}
            onChange={(event) => onIndex(event.target.valueAsNumber)}
          />
        </div>
        <span className="player-count">
          {index} / {last}
        </span>
        {jumps.map(({ label, index: to }) => (
          <Button key={label} disabled={to === undefined} onClick={() => onIndex(to ?? index)}>
            {label}
          </Button>
        ))}
        {onRandom && (
          <Button icon={Dices} aria-label="Random run" onClick={onRandom}>
            <span className="wide-only">Random run</span>
          </Button>
        )}
        {props.actions}
        {onClose && <IconButton icon={X} label="Close the player" onClick={onClose} />}
      </div>
      <div className="player-body">
        <p className="player-step" aria-live="polite">
          {steps[index]}
          {isInLoop && (
            <span className="badge">
              <Repeat aria-hidden />
              {index === last ? `back to step ${loopStart}, for ever` : "in the loop"}
            </span>
          )}
        </p>
        {choices.length > 0 && <Choices label={choicesLabel} choices={choices} />}
        {props.children}
      </div>
    </section>
  );
}
