import { createContext, useCallback, useContext, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import * as z from "zod/mini";
import { useStore } from "zustand";
import { InputError } from "../../core/runtime/errors.ts";
import type { TextEdit } from "../../core/source/edits.ts";
import { readEntry, type ViewDeclaration, viewEntry } from "../../core/view-state.ts";
import { refuse } from "../services/drafts.ts";
import { notify, useMessages, withdraw } from "../services/messages.ts";
import type { DocumentContent, EditOptions, ModelDocument } from "./model-document.ts";

export const DocumentContext = createContext<ModelDocument | undefined>(undefined);

/** Adds a model to the workspace, and opens it. The app provides it, as the workspace knows the kinds' screens. */
export type OpenAnother = (kind: ModelDocument["kind"], content: DocumentContent) => void;
export const OpenAnotherContext = createContext<OpenAnother | undefined>(undefined);

export interface OtherText {
  readonly id: string;
  readonly title: string;
  readonly text: string;
}

/** What a model can be compared with: its earlier versions, and the other models of its kind. */
export type OtherTexts = (model: ModelDocument) => Promise<OtherText[]>;
export const OtherTextsContext = createContext<OtherTexts | undefined>(undefined);

export function useDocument(): ModelDocument {
  const model = useContext(DocumentContext);
  if (!model) throw new Error("useDocument needs an open document");
  return model;
}

/** Whether the picture that fields take their values from is of an earlier text. They then keep what they committed. */
export const BehindContext = createContext(false);

export const LARGE_TEXT = 30_000;
const TYPING_PAUSE_MILLISECONDS = 300;

/** The text to parse and analyse. A large one follows only once typing pauses; until then `isBehind` is true. */
export function useText(): { text: string; isBehind: boolean } {
  const { store } = useDocument();
  const latest = useStore(store, (state) => state.text);
  const waits = useStore(store, (state) => state.isTyped && state.text.length > LARGE_TEXT);
  const [settled, setSettled] = useState(latest);
  if (!waits && settled !== latest) setSettled(latest);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(latest), TYPING_PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [latest]);
  return waits ? { text: settled, isBehind: settled !== latest } : { text: latest, isBehind: false };
}

/** The text as a field's draft would make it, if there is such a draft. It is for the results, and not the picture. */
export function usePreviewText(): string | undefined {
  return useStore(useDocument().store, ({ preview, text }) => (preview?.text === text ? undefined : preview?.text));
}

export function useIsPreviewing(): boolean {
  return useStore(useDocument().store, ({ preview }) => preview !== undefined);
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
        refuse(error.message);
        return false;
      }
    },
    [model],
  );
}

const undoTopic = ({ id }: ModelDocument): string => `undo in ${id}`;

/** Over another model, the offer would undo an edit that cannot be seen. */
export function useUndoOfferWhileOpen(): void {
  const model = useDocument();
  useEffect(() => () => withdraw(undoTopic(model)), [model]);
}

/** Says what the last edit did besides what was asked, and offers to undo it for as long as it is the last. */
export function notifyUndoable(model: ModelDocument, message: string): void {
  notify(message, { topic: undoTopic(model), action: { title: "Undo", run: () => model.undo() } });
  const { toast } = useMessages.getState();
  const stop = model.onEdit(() => {
    stop();
    if (useMessages.getState().toast === toast) useMessages.setState({ toast: undefined });
  });
}

export type SetView<Value> = (next: Value | ((present: Value) => Value)) => void;

/** Like `useState`, for one entry of a kind's view state: kept with the document, across reloads and in links. */
export function useView<State, Key extends keyof State & string>(
  declaration: ViewDeclaration<State>,
  key: Key,
): [State[Key], SetView<State[Key]>] {
  const { schema, fallback } = declaration[key];
  const model = useDocument();
  const stored = useStore(
    model.store,
    ({ view, preview }) => (preview && key in preview.view ? preview.view : view)[key],
  );
  const value = useMemo(() => readEntry({ schema, fallback }, stored), [schema, fallback, stored]);
  const set = useCallback<SetView<State[Key]>>(
    (next) =>
      model.setView(key, next instanceof Function ? next(readEntry({ schema, fallback }, model.getView(key))) : next),
    [model, key, schema, fallback],
  );
  return [value, set];
}

const COMMON_VIEW = { selection: viewEntry(z.array(z.string()), []) };

/** The ids of the selected nodes and edges: one selection for canvas, text, tables and traces. */
export function useSelection(): [string[], (ids: string[]) => void] {
  return useView(COMMON_VIEW, "selection");
}

/** The value, or while it is undefined the last one that was not: the last good picture of a half-typed model. */
export function useLastDefined<Value>(value: Value | undefined): Value | undefined {
  const last = useRef(value);
  useLayoutEffect(() => {
    last.current = value ?? last.current;
  }, [value]);
  return value ?? last.current;
}
