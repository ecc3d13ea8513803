// The links that say how events are looked after, and what a file says of prices.
import type { About, DraftElement, Link, TreeDraft, Value } from "./tree.ts";

export const TIE_KINDS = ["insp", "renew", "crew", "ccf"] as const;
export type TieKind = (typeof TIE_KINDS)[number];

/** A test, a renewal, a crew or a common-cause group: it has members, and is no part of the tree's logic. */
export type Tie = Link<Value, string> & { readonly kind: TieKind };

export function isTie(element: DraftElement | undefined): element is Tie {
  return element?.role === "link" && (TIE_KINDS as readonly string[]).includes(element.kind);
}

export function tiesOf({ elements }: TreeDraft, member: string, kind?: TieKind): Tie[] {
  return elements.filter(isTie).filter((tie) => tie.inputs.includes(member) && tie.kind === (kind ?? tie.kind));
}

/** Of a visit at fixed times. */
export function periodOf(element: DraftElement | undefined): Value | undefined {
  return element?.role === "link" ? (element.period ?? element.renewal) : undefined;
}

export const PRICE_KEYS = { downtimeCost: "downtime-cost", failureCost: "failure-cost" } as const;
export type Prices = { readonly [Price in keyof typeof PRICE_KEYS]?: number };

export function pricesOf(about: About | undefined): Prices {
  const [downtimeCost, failureCost] = Object.values(PRICE_KEYS).map((wanted) => {
    const entry = about?.others?.findLast(({ key }) => key === wanted);
    return entry && Number(entry.text);
  });
  return { downtimeCost, failureCost };
}
