import { createContext, useCallback, useContext, useEffect, useMemo, useRef, useState } from "react";
import * as z from "zod/mini";
import { useStore } from "zustand";
import { InputError } from "../../core/runtime/errors.ts";
import type { TextEdit } from "../../core/source/edits.ts";
import { notify } from "../services/messages.ts";
import type { EditOptions, ModelDocument } from "./model-document.ts";

export const DocumentContext = createContext<ModelDocument | undefined>(undefined);

export function useDocument(): ModelDocument {
  const model = useContext(DocumentContext);
  if (!model) throw new Error("useDocument needs an open document");
  return model;
}

export const LARGE_TEXT = 30_000;
const TYPING_PAUSE_MILLISECONDS = 300;

/** The text to parse and analyse. A large one follows only once typing pauses; until then `isBehind` is true. */
export function useText(): { text: string; isBehind: boolean } {
  const latest = useStore(useDocument().store, (state) => state.text);
  const [settled, setSettled] = useState(latest);
  const isLarge = latest.length > LARGE_TEXT;
  if (!isLarge && settled !== latest) setSettled(latest);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(latest), TYPING_PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [latest]);
  return isLarge ? { text: settled, isBehind: settled !== latest } : { text: latest, isBehind: false };
}

/**
 * Runs a gesture on the present text, as one undo step. A gesture refuses by throwing an InputError, whose
 * message the user is shown; the result is then false.
 */
export function useGesture(): (gesture: (text: string) => readonly TextEdit[], options?: EditOptions) => boolean {
  const model = useDocument();
  return useCallback(
    (gesture, options) => {
      try {
        model.edit(gesture(model.text), options);
        return true;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        notify(error.message, { tone: "warning" });
        return false;
      }
    },
    [model],
  );
}

/**
 * Like `useState`, but kept with the document, across reloads and in share links. Key and schema are thus a stored
 * format. What does not fit the schema, as from a damaged link, gives the fallback. Pass constants for both.
 */
export function useViewState<Value>(
  key: string,
  schema: z.ZodMiniType<Value>,
  fallback: NoInfer<Value>,
): [Value, (value: Value) => void] {
  const model = useDocument();
  const stored = useStore(model.store, (state) => state.view[key]);
  const parsed = useMemo(() => (stored === undefined ? undefined : schema.safeParse(stored)), [schema, stored]);
  const set = useCallback((value: Value) => model.setView(key, value), [model, key]);
  return [parsed?.success ? parsed.data : fallback, set];
}

const IDS = z.array(z.string());
const NOTHING: string[] = [];

/** The ids of the selected nodes and edges: one selection for canvas, text, tables and traces. */
export function useSelection(): [string[], (ids: string[]) => void] {
  return useViewState("selection", IDS, NOTHING);
}

/** The value, or while it is undefined the last one that was not: the last good picture of a half-typed model. */
export function useLastDefined<Value>(value: Value | undefined): Value | undefined {
  const last = useRef(value);
  last.current = value ?? last.current;
  return last.current;
}
