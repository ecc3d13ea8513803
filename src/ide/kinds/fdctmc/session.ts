import { createContext, useMemo } from "react";
import { InputError, LimitError, translateRuntimeLimit } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { asProblem } from "../../../core/source/problem.ts";
import { findLayoutComment } from "../../../core/text/layout-comment.ts";
import { readView } from "../../../core/view-state.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import { type Choices, type Drawing, drawingOf } from "../../../models/fdctmc/drawing/automata.ts";
import { hasPlainType, isTimed } from "../../../models/fdctmc/drawing/drawn-costs.ts";
import { Draft, isBlank } from "../../../models/fdctmc/editing/draft.ts";
import { choicesOf, FDCTMC_VIEW, type Question } from "../../../models/fdctmc/settings.ts";
import type { EditOptions, View, ViewChange } from "../../document/model-document.ts";
import {
  notifyUndoable,
  useDocument,
  useGesture,
  useLastDefined,
  useText,
  useView,
} from "../../document/use-document.ts";
import { useProvided } from "../../document/use-provided.ts";

export interface FdctmcSession {
  /** The last one that could be read. */
  readonly drawing?: Drawing;
  /** What to analyse: the text without the positions. Absent while the text is broken, blank or being typed. */
  readonly source?: string;
  /** Whether the model is about timeouts, even before it could be read. */
  readonly hasTimeouts: boolean;
  readonly choices: Choices;
  readonly diagnostics: readonly Diagnostic[];
  /** Runs a gesture of several steps as one undo step, and says what else it did. False if it is refused. */
  readonly change: (gesture: (draft: Draft) => unknown, options?: EditOptions) => boolean;
  readonly edit: (gesture: (drawing: Drawing) => readonly TextEdit[], options?: EditOptions) => boolean;
}

export const SessionContext = createContext<FdctmcSession | undefined>(undefined);

export function useSession(): FdctmcSession {
  return useProvided(SessionContext);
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

/** Only the entries that a gesture changed follow it through undo and redo, and only while the user has left them so. */
function questionChange(before: Question, after: () => Question): ViewChange {
  const move = (view: View, from: Question, to: Question): View => {
    const present = readView(FDCTMC_VIEW, view);
    const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
    const keys = (Object.keys(from) as (keyof Question)[]).filter(
      (key) => !isSame(from[key], to[key]) && isSame(present[key], from[key]),
    );
    return keys.length === 0 ? view : { ...view, ...Object.fromEntries(keys.map((key) => [key, to[key]])) };
  };
  return { forward: (view) => move(view, before, after()), back: (view) => move(view, after(), before) };
}

export function useFdctmcSession(): FdctmcSession {
  const { text, isBehind } = useText();
  const gesture = useGesture();
  const document = useDocument();
  const [target] = useView(FDCTMC_VIEW, "target");
  const [chosenReward] = useView(FDCTMC_VIEW, "reward");
  const isEmpty = isBlank(text);
  const read = useMemo(() => attempt(() => readModel(isEmpty ? "fdctmc" : text)), [text, isEmpty]);
  const model = read.value;
  const reward = model && choicesOf(model, { target, reward: chosenReward }).reward;
  const choices = useMemo(() => ({ target: target || undefined, reward }), [target, reward]);
  const drawn = useMemo(() => model && attempt(() => drawingOf(text, model, choices)), [text, model, choices]);
  const drawing = useLastDefined(drawn?.value);
  const diagnostics = useMemo(
    () => [...read.diagnostics, ...(drawn?.diagnostics ?? []), ...(read.value?.warnings ?? [])],
    [read, drawn],
  );
  const change: FdctmcSession["change"] = (work, options) => {
    const { target, event, reward, tuning } = readView(FDCTMC_VIEW, document.store.getState().view);
    const question = { target, event, reward, tuning };
    let outcome = { question, notes: [] as string[] };
    // The question after the gesture is known only once that has run, which is before the edit is made.
    const view = questionChange(question, () => outcome.question);
    const isDone = gesture(
      (present) => {
        const draft = new Draft(present, question);
        work(draft);
        outcome = { question: draft.question, notes: [...draft.notes] };
        return draft.edits;
      },
      { ...options, view },
    );
    if (isDone && outcome.notes.length > 0) notifyUndoable(document, outcome.notes.join("; "));
    return isDone;
  };
  return {
    drawing,
    source: model && !isEmpty && !isBehind ? withoutPositions(text) : undefined,
    hasTimeouts: drawing ? isTimed(drawing.model) : !hasPlainType(text),
    choices,
    diagnostics,
    change,
    edit: (work, options) => change((draft) => draft.apply(work(draft.drawing)), options),
  };
}
