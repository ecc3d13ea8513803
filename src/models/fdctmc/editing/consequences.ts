import { plural } from "../../../core/format.ts";
import type { Drawing } from "../drawing/automata.ts";
import { arrowCosts } from "../drawing/drawn-costs.ts";
import { findElement } from "../drawing/elements.ts";
import { forkId } from "../drawing/model-graph.ts";
import type { Draft } from "./draft.ts";

const MAX_NAMED = 3;

interface ArrowFacts {
  readonly id: string;
  readonly name: string;
  /** All that decides a result, and nothing that depends on how the text is written. */
  readonly facts: string;
}

function arrowFacts(drawing: Drawing): ArrowFacts[] {
  return drawing.automata.flatMap((automaton) => {
    const { location, arrows, states } = automaton;
    if (!location) return [];
    const costOf = arrowCosts(drawing, automaton);
    return arrows.map((arrow) => {
      const { id, command, branch } = arrow;
      const [from, to] = [arrow.source, arrow.target].map((value) => states[value - location.variable.low]);
      const written = command.syntax.branches[branch].weight;
      const weight = command.branches[branch].weight.value ?? (written && location.show(written));
      const facts = [from.id, to.id, drawing.model.events[command.event]?.name, weight, costOf(arrow).text || "0"];
      return { id, name: `${from.name} → ${to.name}`, facts: JSON.stringify(facts) };
    });
  });
}

/** Runs a gesture on one arrow, or one that adds an arrow, and notes which others it changed. */
export function onArrow(draft: Draft, id: string | undefined, gesture: () => unknown): void {
  const named = id === undefined ? undefined : findElement(draft.drawing, id);
  const isNamed = ({ id: own }: ArrowFacts): boolean =>
    named?.kind === "arrow" && (named.isWholeCommand ? own.startsWith(`${forkId(named.arrow)}/`) : own === id);
  const before = arrowFacts(draft.drawing).filter((arrow) => !isNamed(arrow));
  gesture();
  const after = arrowFacts(draft.drawing).map(({ facts }) => facts);
  const changed = before.filter(({ facts }) => {
    const at = after.indexOf(facts);
    if (at >= 0) after.splice(at, 1);
    return at < 0;
  });
  if (changed.length === 0) return;
  const names =
    changed.length > MAX_NAMED ? plural(changed.length, "other arrow") : changed.map(({ name }) => name).join(", ");
  draft.notes.add(`this also changed ${names}`);
}
