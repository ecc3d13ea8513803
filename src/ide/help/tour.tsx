import { type KeyboardEvent, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { Button } from "../controls/buttons.tsx";
import { closeDialog } from "../controls/dialog-host.tsx";
import { formatShortcut } from "../services/commands.ts";
import "./help.css";

const STOPS = [
  {
    target: ".headline",
    title: "The answer is already there",
    text: "There is no Run button. Each edit gives new numbers, and each number says how exact it is. One that is out of date is dimmed.",
  },
  {
    target: ".views",
    title: "Draw the model",
    text: "Click a node to inspect and change it, or right-click it to see what you can do. The arrow keys walk from node to node.",
  },
  {
    target: "#text",
    title: "Or type it",
    text: "Picture and text are one document with one undo history, and drawing keeps your comments. The Help menu has the reference of the language.",
  },
  {
    target: ".panels",
    title: "Ask why",
    text: "These tabs hold the details behind the numbers. What you select in a table is selected in the picture and the text too.",
  },
  {
    target: ".sidebar",
    title: "Examples and lessons",
    text: "There are four kinds of model, each with examples. Edit one and it joins your models, which stay in this browser.",
  },
  {
    target: ".header [aria-label=Share]",
    title: "Hand it on",
    text: `A link holds the whole model, and a report prints well. ${formatShortcut("Mod+K")} lists every command with its shortcut.`,
  },
];

const CARD = { width: 320, height: 170, gap: 12 };

function clamp(value: number, max: number): number {
  return Math.max(CARD.gap, Math.min(value, max - CARD.gap));
}

/** Beside the target, on the side that has more room. */
function placeCard({ left, right, top, bottom, height }: DOMRect): { left: number; top: number } {
  const x = left > window.innerWidth - right ? left - CARD.width - CARD.gap : right + CARD.gap;
  const y = height < 50 ? bottom + CARD.gap : top + (height - CARD.height) / 2;
  return { left: clamp(x, window.innerWidth - CARD.width), top: clamp(y, window.innerHeight - CARD.height) };
}

function useBoxOf(selector: string): DOMRect | undefined {
  const [box, setBox] = useState<DOMRect>();
  useLayoutEffect(() => {
    // The page stays usable during the tour, so its parts move, come and go.
    const measure = (): void => setBox(document.querySelector(selector)?.getBoundingClientRect());
    measure();
    const timer = setInterval(measure, 250);
    return () => clearInterval(timer);
  }, [selector]);
  return box;
}

/** A card that points at each part of the screen in turn. It is not modal: what it tells of can be tried at once. */
export default function Tour(): ReactNode {
  const [stops] = useState(() => STOPS.filter(({ target }) => document.querySelector(target)));
  const [index, setIndex] = useState(0);
  const { target, title, text } = stops[index];
  const box = useBoxOf(target);
  const next = useRef<HTMLButtonElement>(null);
  useEffect(() => next.current?.focus(), []);
  const isLast = index === stops.length - 1;
  const closeOnEscape = ({ key }: KeyboardEvent): void => (key === "Escape" ? closeDialog() : undefined);
  return (
    <>
      {box && (
        <div className="tour-ring" style={{ left: box.left, top: box.top, width: box.width, height: box.height }} />
      )}
      <div
        className="popover tour"
        role="dialog"
        aria-label="Tour"
        style={{ width: CARD.width, ...(box && placeCard(box)) }}
        onKeyDown={closeOnEscape}
      >
        <div className="stack" aria-live="polite">
          <h2>{title}</h2>
          <p>{text}</p>
        </div>
        <div className="row">
          <span className="spacer muted">{`${index + 1} of ${stops.length}`}</span>
          {!isLast && (
            <Button variant="quiet" onClick={closeDialog}>
              Skip the tour
            </Button>
          )}
          <Button disabled={index === 0} onClick={() => setIndex(index - 1)}>
            Back
          </Button>
          <Button ref={next} variant="primary" onClick={() => (isLast ? closeDialog() : setIndex(index + 1))}>
            {isLast ? "Done" : "Next"}
          </Button>
        </div>
      </div>
    </>
  );
}
