import { create } from "zustand";

export interface Toast {
  readonly text: string;
  readonly tone?: "warning" | "danger";
  /** What it is about, if it can stop being true: see `withdraw`. */
  readonly topic?: string;
  readonly action?: { readonly title: string; readonly run: () => void };
}

export const useMessages = create<{ toast?: Toast; announcement: string }>(() => ({ announcement: "" }));

/** Engines' messages start in lower case and have no full stop, to follow `FILE:LINE:COLUMN:`. */
export function asSentence(message: string): string {
  const capitalised = message.replace(/^\p{Ll}(?=\p{Ll}*[ :,])/u, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(message) ? capitalised : `${capitalised}.`;
}

/** A passing message at the foot of the page. */
export function notify(text: string, options: Omit<Toast, "text"> = {}): void {
  useMessages.setState({ toast: { text: asSentence(text), ...options } });
}

/** Takes the message back, if it is still the one on this topic. */
export function withdraw(topic: string): void {
  if (useMessages.getState().toast?.topic === topic) useMessages.setState({ toast: undefined });
}

/** Spoken by a screen reader, and not shown. */
export function announce(announcement: string): void {
  useMessages.setState({ announcement });
}
