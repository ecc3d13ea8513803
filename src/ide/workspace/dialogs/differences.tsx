import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { plural } from "../../../core/format.ts";
import { diffLines } from "./line-diff.ts";

interface DifferencesProps {
  readonly before: string;
  readonly after: string;
  readonly beforeLabel: string;
  readonly afterLabel: string;
}

const MAX_LINES = 1500;
const LINES_ABOVE = 200;
const TAGS = { before: "del", after: "ins", both: "span" } as const;

/** Two texts as one, scrolled to their first difference. */
export function Differences({ before, after, beforeLabel, afterLabel }: DifferencesProps): ReactNode {
  const lines = useMemo(() => diffLines(before, after), [before, after]);
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    if (lines.length > 0) box.current?.querySelector("del, ins")?.scrollIntoView({ block: "center" });
  }, [lines]);
  const start = Math.max(0, lines.findIndex(({ side }) => side !== "both") - LINES_ABOVE);
  const shown = lines.slice(start, start + MAX_LINES);
  const count = (wanted: string): string => plural(lines.filter(({ side }) => side === wanted).length, "line");
  return (
    <div className="differences">
      <p className="hint">
        {before === after
          ? "No difference."
          : `− ${count("before")} ${beforeLabel} · + ${count("after")} ${afterLabel}`}
        {shown.length < lines.length && ` · showing ${shown.length} of ${plural(lines.length, "line")}`}
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section ref={box} className="mono" tabIndex={0} aria-label="Differences">
        {shown.map(({ text, side }, index) => {
          const Tag = TAGS[side];
          // biome-ignore lint/suspicious/noArrayIndexKey: lines have no identity
          return <Tag key={index}>{text}</Tag>;
        })}
      </section>
    </div>
  );
}
