// What the rest of the IDE needs to know of the field that is being typed in.
import { notify, useMessages } from "./messages.ts";

let settle: (() => void) | undefined;
let refusals: string[] | undefined;

/** There is one draft at most, as there is one focus. */
export function holdDraft(onSettle: () => void): () => void {
  settle = onSettle;
  return () => {
    if (settle === onSettle) settle = undefined;
  };
}

/** Commits a valid draft and drops an invalid one, as leaving its field would. */
export function settleDraft(): void {
  settle?.();
}

/** Tells why a change was not made: in the field that asked for it, or else in a passing message. */
export function refuse(reason: string): void {
  if (refusals) refusals.push(reason);
  else notify(reason, { tone: "warning" });
}

/** Runs a change, and gives the reason if it calls `refuse` or returns false. */
export function refusalOf(change: () => unknown): string | undefined {
  const [outer, reasons] = [refusals, [] as string[]];
  refusals = reasons;
  try {
    const isRefused = change() === false;
    return reasons.at(0) ?? (isRefused ? "this cannot be applied" : undefined);
  } finally {
    refusals = outer;
  }
}

/** As `refusalOf`, for a change that is only tried: whatever it would tell the user has not happened. */
export function silently(change: () => unknown): string | undefined {
  const messages = useMessages.getState();
  const refusal = refusalOf(change);
  useMessages.setState(messages, true);
  return refusal;
}
