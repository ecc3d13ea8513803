import type { GateKind, LinkKind } from "../../model/tree.ts";

export type Keyword =
  | {
      readonly role: "gate";
      readonly kind: GateKind;
      readonly threshold?: number;
      readonly exclusive?: boolean;
      readonly spelling?: string;
      /** N of `KofN`. */
      readonly total?: number;
    }
  | { readonly role: "link"; readonly kind: LinkKind };

const gate = (kind: GateKind): Keyword => ({ role: "gate", kind });
const exclusive = (kind: GateKind): Keyword => ({ role: "gate", kind, exclusive: true });

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map<string, Keyword>([
  ["and", gate("and")],
  ["or", gate("or")],
  ...(["pand", "por"] as const).flatMap((kind): [string, Keyword][] => [
    [kind, gate(kind)],
    [`${kind}-incl`, gate(kind)],
    [`${kind}<=`, gate(kind)],
    [`${kind}-excl`, exclusive(kind)],
    [`${kind}<`, exclusive(kind)],
  ]),
  ...["wsp", "csp", "hsp", "spare"].map((word): [string, Keyword] => [word, gate("spare")]),
  ...(["fdep", "pdep", "seq", "mutex", "inhibit"] as const).map((kind): [string, Keyword] => [
    kind,
    { role: "link", kind },
  ]),
]);

/** The keys of a basic event that the draft holds, in the order in which they are written. */
const EVENT_KEYS = [
  "lambda",
  "phases",
  "prob",
  "shape",
  "rate",
  "mean",
  "stddev",
  "ph",
  "phdorm",
  "phmap",
  "dorm",
  "repair",
] as const;
export type EventKey = (typeof EVENT_KEYS)[number];

export const IGNORED_KEYS: readonly string[] = ["cov", "res", "interval", "repl"];
export const ALL_KEYS: readonly string[] = [...EVENT_KEYS, ...IGNORED_KEYS];

/** The gates and keys of DFTCalc's maintenance models. */
export const MAINTENANCE = /^(\d*insp[\d.]*|rep\d*|ru(_\w+)?|sand|phasedor|aph|maintain|prio)$/i;

/** In any letter case. Of `pdep=P` it reads the part before the `=`. */
export function readKeyword(word: string): Keyword | undefined {
  const lower = word.toLowerCase();
  const known = KEYWORDS.get(lower.startsWith("pdep=") ? "pdep" : lower);
  const vote = known ? null : /^(?:vot(\d+)|(\d+)of(\d+))$/.exec(lower);
  if (!vote) return known?.role === "gate" && lower !== usualKeyword(known) ? { ...known, spelling: lower } : known;
  const [, alone, some, total] = vote;
  return {
    role: "gate",
    kind: "vote",
    threshold: Number(alone ?? some),
    ...(total ? { total: Number(total) } : { spelling: "vot" }),
  };
}

export function usualKeyword({ kind, exclusive }: { kind: GateKind; exclusive?: boolean }): string {
  if (kind === "spare") return "wsp";
  return exclusive && (kind === "pand" || kind === "por") ? `${kind}-excl` : kind;
}
