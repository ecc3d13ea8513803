import { useCallback, useEffect, useLayoutEffect, useRef, useState } from "react";

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value));
}

/** Compares arrays and plain objects by content, and all else by identity. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isSameData(a[key], b[key]))
  );
}

/**
 * Works a value out from the one that was last on screen. That is no state, which would render the component twice for
 * each change, and a render that React throws away leaves no trace in it.
 */
export function useKept<Value>(next: (kept: Value | undefined) => Value): Value {
  const kept = useRef<Value>(undefined);
  const value = next(kept.current);
  useLayoutEffect(() => {
    kept.current = value;
  });
  return value;
}

/** Keeps one identity for as long as the content stays the same. */
export function useStable<Value>(value: Value): Value {
  return useKept((kept) => (isSameData(kept, value) ? (kept as Value) : value));
}

/** Keeps one identity for an event handler, which always does what the latest one would. */
export function useHandler<Args extends unknown[], Result>(
  handler: (...args: Args) => Result,
): (...args: Args) => Result {
  const latest = useRef(handler);
  useLayoutEffect(() => {
    latest.current = handler;
  });
  return useCallback((...args: Args) => latest.current(...args), []);
}

const PATIENCE_MILLISECONDS = 300;

/** Whether a value has stayed the same for a while. Lesser work waits for that, and leaves the cores to the headline. */
export function useHasLasted(value: unknown, milliseconds = PATIENCE_MILLISECONDS): boolean {
  const [lasted, setLasted] = useState<unknown>();
  useEffect(() => {
    const timer = setTimeout(() => setLasted(value), value === undefined ? 0 : milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return value !== undefined && lasted === value;
}

const BLINK_MILLISECONDS = 120;

/** Whether to dim a picture. A quick answer then replaces it without a flicker, and without painting it twice. */
export function useLooksStale(isStale = false): boolean {
  return useHasLasted(isStale || undefined, BLINK_MILLISECONDS);
}
