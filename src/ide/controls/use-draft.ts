import { type ComponentProps, type RefObject, useContext, useEffect, useLayoutEffect, useRef, useState } from "react";
import type { ModelDocument } from "../document/model-document.ts";
import { BehindContext, DocumentContext, LARGE_TEXT } from "../document/use-document.ts";
import { holdDraft, refusalOf, silently } from "../services/drafts.ts";
import { notify, withdraw } from "../services/messages.ts";

export interface DraftRules {
  readonly label: string;
  readonly value: string;
  /** Commits a draft. It refuses by a gesture that is refused, by calling `refuse`, or by returning false. */
  readonly onChange: (value: string) => unknown;
  /** The reason why a text will not do, if so. */
  readonly check?: (value: string) => string | undefined;
  /** Shows a valid draft in the results. `onChange` is then tried out, so it may change nothing but the document. */
  readonly isPreviewed?: boolean;
  /** Previews by this, and not by trying `onChange` out. */
  readonly onPreview?: (value: string) => void;
  /** It adds to a list, and is then empty again. */
  readonly isAdding?: boolean;
  /** The draft has been committed or dropped. */
  readonly onEnd?: () => void;
}

interface OpeningRules extends DraftRules {
  /** The text was still being read at the first key, so `value` may be that from before the last edit. */
  readonly isBehind: boolean;
}

interface Shown {
  readonly text: string;
  readonly problem?: string;
  /** Committed, but `value` may not have caught up. */
  readonly isApplied?: boolean;
}

/** A gesture reads the whole text, which in a large one is too slow for each key. */
const LARGE_PREVIEW_MILLISECONDS = 500;

/** One spell of typing. It keeps the rules that it began with, so it cannot land on an element shown later. */
class Draft {
  private readonly rules: OpeningRules;
  private readonly model: ModelDocument | undefined;
  private readonly show: (shown: Shown | undefined) => void;
  private readonly listeners = new AbortController();
  private text = "";
  private problem?: string;
  private previewTimer?: ReturnType<typeof setTimeout>;

  constructor(input: Element, rules: OpeningRules, model: ModelDocument | undefined, show: Draft["show"]) {
    this.rules = rules;
    this.model = model;
    this.show = show;
    const { signal } = this.listeners;
    const leave = (): void => this.leave();
    // The canvas takes clicks without taking the focus.
    addEventListener("pointerdown", ({ target }) => target !== input && leave(), { capture: true, signal });
    addEventListener("beforeunload", leave, { signal });
    const release = holdDraft(leave);
    const unsubscribe = model?.store.subscribe(({ view }, before) => {
      if (String(view.selection) !== String(before.view.selection)) queueMicrotask(leave);
    });
    signal.onabort = () => {
      release();
      unsubscribe?.();
    };
  }

  get isOver(): boolean {
    return this.listeners.signal.aborted;
  }

  private get isChanged(): boolean {
    return this.rules.isBehind || this.text.trim() !== this.rules.value;
  }

  type(text: string): void {
    const { model, rules } = this;
    this.text = text;
    this.problem = this.isChanged ? rules.check?.(text.trim()) : undefined;
    this.show({ text, problem: this.problem });
    clearTimeout(this.previewTimer);
    if (!model || !(rules.isPreviewed || rules.onPreview)) return;
    const isWanted = this.isChanged && !this.problem;
    if (isWanted && model.text.length <= LARGE_TEXT) this.preview(model);
    else {
      model.endPreview();
      if (isWanted) this.previewTimer = setTimeout(() => this.preview(model), LARGE_PREVIEW_MILLISECONDS);
    }
  }

  /** A draft that will not do stays, with the reason. */
  commit(): void {
    if (this.isOver) return;
    const text = this.text.trim();
    this.endPreview();
    if (this.isChanged) this.problem ??= refusalOf(() => this.rules.onChange(text));
    if (this.problem) this.show({ text: this.text, problem: this.problem });
    else {
      withdraw(this.rules.label);
      this.end(this.rules.isAdding ? undefined : { text, isApplied: true });
    }
  }

  leave(): void {
    this.commit();
    this.abandon(this.problem);
  }

  abandon(reason?: string): void {
    if (this.isOver) return;
    this.end(undefined);
    if (!this.isChanged) return;
    const { label, value, isAdding, isBehind } = this.rules;
    const outcome = isAdding ? "nothing was added" : `${label} stays ${isBehind ? "as it was" : value || "empty"}`;
    const why = reason ? `: ${reason.replace(/\.$/, "")}` : "";
    notify(`${outcome}. "${this.text.trim()}" was not applied${why}`, {
      tone: reason ? "warning" : undefined,
      topic: label,
    });
  }

  private preview(model: ModelDocument): void {
    const { onPreview, onChange } = this.rules;
    const text = this.text.trim();
    if (onPreview) onPreview(text);
    else {
      model.preview(() => {
        this.problem = silently(() => onChange(text));
      });
    }
    if (!this.problem) return;
    model.endPreview();
    this.show({ text: this.text, problem: this.problem });
  }

  private endPreview(): void {
    clearTimeout(this.previewTimer);
    this.model?.endPreview();
  }

  private end(shown: Shown | undefined): void {
    this.listeners.abort();
    this.endPreview();
    this.show(shown);
    this.rules.onEnd?.();
  }
}

type InputProps = ComponentProps<"input">;

function isWhollySelected(input: HTMLInputElement | null): boolean {
  return input === document.activeElement && input?.selectionStart === 0 && input.selectionEnd === input.value.length;
}

/** A value that arrives between selecting all and the first key would put the caret at its end, to be typed on. */
function useKeptSelection(value: string): RefObject<HTMLInputElement | null> {
  const ref = useRef<HTMLInputElement>(null);
  const wasSelected = ref.current?.value !== value && isWhollySelected(ref.current);
  useLayoutEffect(() => {
    if (wasSelected) ref.current?.select();
  });
  return ref;
}

/** For a control with no draft: what was last chosen in it, for as long as `value` may not have caught up. */
export function useApplied<Value>(value: Value, onChange: (value: Value) => unknown): [Value, (value: Value) => void] {
  const isBehind = useContext(BehindContext);
  const [applied, setApplied] = useState<{ value: Value }>();
  if (applied && !isBehind) setApplied(undefined);
  return [applied ? applied.value : value, (chosen) => onChange(chosen) !== false && setApplied({ value: chosen })];
}

/**
 * The one rule for typing. The field owns its draft until Enter or leaving commits it, as one undo step. Escape, or
 * leaving a draft that is invalid or refused, brings the value back and says so.
 */
export function useDraft(rules: DraftRules): { input: InputProps; problem?: string; isPending: () => boolean } {
  const model = useContext(DocumentContext);
  const isBehind = useContext(BehindContext);
  const [shown, setShown] = useState<Shown>();
  const [draft, setDraft] = useState<Draft>();
  if (shown?.isApplied && !isBehind) setShown(undefined);
  // A field that goes away gets no blur event.
  useEffect(() => () => draft?.leave(), [draft]);

  const value = shown?.text ?? rules.value;
  const ref = useKeptSelection(value);
  const input: InputProps = {
    ref,
    value,
    className: shown && !shown.isApplied ? "keeps-own-undo" : "",
    spellCheck: false,
    autoComplete: "off",
    "aria-invalid": shown?.problem !== undefined,
    onChange: ({ target }) => {
      const present =
        draft && !draft.isOver ? draft : new Draft(target, { ...rules, value, isBehind }, model, setShown);
      setDraft(present);
      present.type(target.value);
    },
    // A look at another window, for the rest of a number, is not leaving.
    onBlur: ({ target }) => target !== document.activeElement && draft?.leave(),
    onKeyDown: (event) => {
      if (!draft || draft.isOver || event.nativeEvent.isComposing) return;
      if (event.key === "Enter") draft.commit();
      if (event.key !== "Escape") return;
      event.stopPropagation();
      draft.abandon();
    },
  };
  return { input, problem: shown?.problem, isPending: () => draft?.isOver === false };
}
