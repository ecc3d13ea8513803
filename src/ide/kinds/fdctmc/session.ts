import { createContext, useMemo } from "react";
import * as z from "zod/mini";
import { InputError, LimitError, translateRuntimeLimit } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { asProblem } from "../../../core/source/problem.ts";
import { findLayoutComment } from "../../../core/text/layout-comment.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import { type Choices, type Drawing, drawingOf } from "../../../models/fdctmc/drawing/automata.ts";
import { Draft, isBlank } from "../../../models/fdctmc/editing/draft.ts";
import { hasReward } from "../../../models/fdctmc/settings.ts";
import type { EditOptions } from "../../document/model-document.ts";
import { useGesture, useLastDefined, useText, useViewState } from "../../document/use-document.ts";
import { useProvided } from "../../document/use-provided.ts";

export interface FdctmcSession {
  /** The last one that could be read. */
  readonly drawing?: Drawing;
  /** What to analyse: the text without the positions. Absent while the text is broken, blank or being typed. */
  readonly source?: string;
  readonly choices: Choices;
  readonly diagnostics: readonly Diagnostic[];
  /** Runs a gesture of several steps as one undo step. False if it is refused. */
  readonly change: (gesture: (draft: Draft) => unknown, options?: EditOptions) => boolean;
  readonly edit: (gesture: (drawing: Drawing) => readonly TextEdit[], options?: EditOptions) => boolean;
}

export const SessionContext = createContext<FdctmcSession | undefined>(undefined);

export function useSession(): FdctmcSession {
  return useProvided(SessionContext);
}

const TEXT = z.string();

/** "" stands for the default. */
export function useChoice(key: "target" | "reward" | "event"): [string, (value: string) => void] {
  return useViewState(key, TEXT, "");
}

/** The result of some work on the page's own thread, or why there is none. */
export function attempt<Value>(work: () => Value): { value?: Value; diagnostics: readonly Diagnostic[] } {
  try {
    return { value: work(), diagnostics: [] };
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof InputError) return { diagnostics: error.diagnostics };
    if (error instanceof LimitError) return { diagnostics: [{ severity: "error", ...asProblem(error) }] };
    throw error;
  }
}

function withoutPositions(text: string): string {
  const comment = findLayoutComment(text);
  return (comment && text.slice(comment.end).trim() === "" ? text.slice(0, comment.start) : text).trimEnd();
}

export function useFdctmcSession(): FdctmcSession {
  const { text, isBehind } = useText();
  const gesture = useGesture();
  const [target] = useChoice("target");
  const [chosenReward] = useChoice("reward");
  const isEmpty = isBlank(text);
  const read = useMemo(() => attempt(() => readModel(isEmpty ? "fdctmc" : text)), [text, isEmpty]);
  const model = read.value;
  const reward = model && hasReward(model, chosenReward) ? chosenReward : undefined;
  const choices = useMemo(() => ({ target: target || undefined, reward }), [target, reward]);
  const drawn = useMemo(() => model && attempt(() => drawingOf(text, model, choices)), [text, model, choices]);
  const drawing = useLastDefined(drawn?.value);
  const diagnostics = useMemo(
    () => [...read.diagnostics, ...(drawn?.diagnostics ?? []), ...(read.value?.warnings ?? [])],
    [read, drawn],
  );
  const change: FdctmcSession["change"] = (work, options) =>
    gesture((present) => {
      const draft = new Draft(present, choices);
      work(draft);
      return draft.edits;
    }, options);
  return {
    drawing,
    source: model && !isEmpty && !isBehind ? withoutPositions(text) : undefined,
    choices,
    diagnostics,
    change,
    edit: (work, options) => change((draft) => draft.apply(work(draft.drawing)), options),
  };
}
