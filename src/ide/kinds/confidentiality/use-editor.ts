import { useMemo } from "react";
import { type Range, touches } from "../../../core/source/range.ts";
import type { Inspection } from "../../../models/confidentiality/inspect.ts";
import { useSelection } from "../../document/use-document.ts";
import type { EditorProps } from "../../editor/language.ts";
import { lastExecuted, runDecorations, textDecorations } from "./decorations.ts";
import { LANGUAGE } from "./language.ts";
import type { Analysis } from "./use-analysis.ts";
import type { Playback } from "./use-playback.ts";

/** `pointedAt` is the text of a state that is selected in a computed graph. */
export function useEditor(
  inspection: Inspection,
  { checked, isStale, runTimeError }: Analysis,
  playback: Playback,
  pointedAt: readonly Range[] | undefined,
): EditorProps {
  const [selection, select] = useSelection();
  const { tick } = playback;
  const session = playback.isStale ? undefined : playback.session;
  const states = inspection.syntax?.states;

  // An answer repeats the warnings about the text, and adds its own.
  const warnings = isStale ? undefined : checked?.answer.warnings;
  const diagnostics = useMemo(
    () => warnings ?? [...(runTimeError ? [runTimeError] : []), ...inspection.diagnostics],
    [warnings, runTimeError, inspection],
  );
  const marks = useMemo(() => textDecorations(inspection), [inspection]);
  const decorations = useMemo(
    () => (session ? [...marks, ...runDecorations(session, tick)] : marks),
    [marks, session, tick],
  );
  const highlights = useMemo(() => {
    if (states?.length) return states.filter(({ name }) => selection.includes(name.text)).map(({ range }) => range);
    return session && lastExecuted(session, tick);
  }, [states, selection, session, tick]);
  const onCursor = (offset: number): void => {
    if (states?.length) select(states.filter(({ range }) => touches(range, offset)).map(({ name }) => name.text));
  };
  return { language: LANGUAGE, diagnostics, decorations, highlights: pointedAt ?? highlights, onCursor };
}
