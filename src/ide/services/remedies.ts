import { useEffect } from "react";
import { create } from "zustand";
import type { Remedy } from "../../core/source/problem.ts";

/** A remedy as a button. */
export interface Offer {
  readonly title: string;
  readonly run: () => void;
}

/** What a screen does about each kind of remedy. It gives nothing for one that it cannot apply. */
export type RemedyHandlers = {
  readonly [Kind in Remedy["kind"]]?: (remedy: Extract<Remedy, { kind: Kind }>) => Offer | undefined;
};

const useHandlers = create<RemedyHandlers>(() => ({}));

/** Has every notice offer these, for as long as the screen is shown. */
export function useRemedies(handlers: RemedyHandlers): void {
  useEffect(() => useHandlers.setState(handlers, true));
  useEffect(() => () => useHandlers.setState({}, true), []);
}

/** `own` are the handlers of the notice itself, which come before the screen's. */
export function useOffers(remedies: readonly Remedy[], own: RemedyHandlers): Offer[] {
  const handlers = { ...useHandlers(), ...own };
  const offers = remedies.flatMap((remedy) => {
    const handler = handlers[remedy.kind] as ((remedy: Remedy) => Offer | undefined) | undefined;
    return handler?.(remedy) ?? [];
  });
  return [...new Map(offers.map((offer) => [offer.title, offer])).values()];
}
