import type { NodeMark, TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import type { ElementState, PlayState } from "../../../../models/fault-tree/play/index.ts";

function markOf({ status, active, phase, phases, uses }: ElementState, isUsed: boolean): NodeMark {
  if (status === "failed") return { figure: "failed", tone: "danger", note: "It has failed." };
  if (status !== "up") return { figure: status, tone: "good", note: "It can no longer fail." };
  const figure = phase ? `phase ${phase}/${phases}` : !active ? "dormant" : isUsed ? "in use" : undefined;
  return {
    figure,
    isDashed: !active,
    note: [active ? "It is up." : "It is up, and dormant.", uses && `It uses ${uses}.`].join(" "),
  };
}

/** Each element's state in words and colour, the spare that each gate uses, and the way that failures took. */
export function runMarks({ elements, moves, forbidden, isInstant }: PlayState): TreeMarks {
  const used = new Set([...elements.values()].map((state) => state.uses));
  const due = new Set(isInstant ? moves.map((move) => move.element) : []);
  const blocked = new Map(forbidden.map((move) => [move.element, move.reason]));
  return {
    node: (name) => {
      const state = elements.get(name);
      const mark = state && markOf(state, used.has(name));
      if (due.has(name)) return { ...mark, figure: "due", tone: "warning", note: "Click to take its step now." };
      return blocked.has(name) ? { ...mark, figure: "blocked", note: blocked.get(name) } : mark;
    },
    edge: (gate, input) => {
      if (elements.get(gate)?.uses === input) return "accent";
      return elements.get(input)?.status === "failed" ? "danger" : undefined;
    },
  };
}
