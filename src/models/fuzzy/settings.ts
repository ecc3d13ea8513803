import * as z from "zod/mini";
import { readView, type StateOf, type StoredView, viewEntry } from "../../core/view-state.ts";

/** What the IDE keeps with a model, and a report reads. */
export const FUZZY_VIEW = {
  engine: viewEntry(z.enum(["auto", "symbolic", "explicit"]), "auto"),
  /** The chosen part of a formula. */
  focus: viewEntry(z.object({ property: z.string(), path: z.array(z.number()) }), { property: "", path: [] }),
  sweep: viewEntry(z.object({ name: z.string(), from: z.string(), to: z.string(), by: z.string() }), {
    name: "",
    from: "",
    to: "",
    by: "",
  }),
  /** What plays: the chosen property's trace, a run by hand, or nothing. */
  player: viewEntry(z.enum(["closed", "trace", "hand"]), "closed"),
  /** The states of the run by hand. */
  run: viewEntry(z.array(z.array(z.number())), []),
  step: viewEntry(z.int().check(z.nonnegative()), 0),
};

export type FuzzyView = StateOf<typeof FUZZY_VIEW>;

/** The view after a declaration has a new name. */
export function renamedView(stored: StoredView, name: string, newName: string): StoredView {
  const { focus, sweep } = readView(FUZZY_VIEW, stored);
  const { selection } = stored;
  const follow = (id: unknown): unknown =>
    typeof id === "string" ? id.replace(/[^>#]+/g, (part) => (part === name ? newName : part)) : id;
  return {
    ...stored,
    ...(focus.property === name && { focus: { ...focus, property: newName } }),
    ...(sweep.name === name && { sweep: { ...sweep, name: newName } }),
    ...(Array.isArray(selection) && { selection: selection.map(follow) }),
  };
}
