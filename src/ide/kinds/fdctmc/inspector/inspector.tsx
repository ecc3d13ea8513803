import { Code, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Drawing } from "../../../../models/fdctmc/drawing/automata.ts";
import { type Element, rangesOf } from "../../../../models/fdctmc/drawing/elements.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { Section } from "../../../controls/results.tsx";
import { revealInEditor } from "../../../editor/reveal.ts";
import { useDeletion } from "../canvas/use-editing.tsx";
import { ArrowFields } from "./arrow-fields.tsx";
import { StateFields } from "./state-fields.tsx";

function titleOf(element: Element): string {
  if (element.kind === "note") return `Text of ${element.automaton.module.name}`;
  if (element.kind === "state") return `State ${element.state.id}`;
  const { states, location } = element.automaton;
  return [element.arrow.source, element.arrow.target]
    .map((value) => states[value - location.variable.low].name)
    .join(" → ");
}

export function Inspector({ drawing, id, element }: { drawing: Drawing; id: string; element: Element }): ReactNode {
  const remove = useDeletion();
  const { module } = element.automaton;
  const actions = (
    <>
      <IconButton
        icon={Code}
        label="Show in the text"
        onClick={() => revealInEditor(rangesOf(element)[0] ?? module.syntax.range)}
      />
      {element.kind !== "note" && (
        <IconButton icon={Trash2} label={`Delete the ${element.kind}`} onClick={() => remove([id])} />
      )}
    </>
  );
  return (
    <Section title={titleOf(element)} actions={actions}>
      {module.syntax.copy && <p className="hint">This module is a copy: its shape follows {module.body.name.text}.</p>}
      {element.kind === "state" && <StateFields drawing={drawing} {...element} />}
      {element.kind === "arrow" && <ArrowFields drawing={drawing} {...element} />}
      {element.kind === "note" && (
        <p className="hint">
          These commands change several variables, compute where they lead, or are too many to draw. They count in every
          result, and are edited in the text. “Reachable states” shows what they do.
        </p>
      )}
    </Section>
  );
}
