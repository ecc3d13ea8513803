import { useEffect, useState } from "react";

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

/** Keeps one identity for as long as the content stays the same. */
export function useStable<Value>(value: Value): Value {
  const [kept, setKept] = useState(value);
  if (isSameData(kept, value)) return kept;
  setKept(value);
  return value;
}

const PATIENCE_MILLISECONDS = 300;

/** Whether a value has stayed the same for a while. Lesser work waits for that, and leaves the cores to the headline. */
export function useHasLasted(value: unknown): boolean {
  const [lasted, setLasted] = useState<unknown>();
  useEffect(() => {
    const timer = setTimeout(() => setLasted(value), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [value]);
  return value !== undefined && lasted === value;
}
