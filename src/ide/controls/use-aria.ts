import { useEffect } from "react";
import { create } from "zustand";
import { notifyFailure } from "../services/failures.ts";

type AriaParts = typeof import("./aria-parts.ts");

const useParts = create<{ parts?: AriaParts }>(() => ({}));

export async function loadAria(): Promise<void> {
  useParts.setState({ parts: await import("./aria-parts.ts") });
}

/** Undefined until they have loaded. `lazy` would hold up even loaded parts, and lose the keys typed meanwhile. */
export function useAria(): AriaParts | undefined {
  const { parts } = useParts();
  useEffect(() => {
    if (!parts) loadAria().catch(notifyFailure);
  }, [parts]);
  return parts;
}
