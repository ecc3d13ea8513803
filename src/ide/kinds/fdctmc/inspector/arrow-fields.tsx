import type { ReactNode } from "react";
import type { TextEdit } from "../../../../core/source/edits.ts";
import type { Arrow } from "../../../../models/fdctmc/drawing/arrows.ts";
import type { Drawing } from "../../../../models/fdctmc/drawing/automata.ts";
import { arrowCosts, hasCosts } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import type { Drawn } from "../../../../models/fdctmc/drawing/elements.ts";
import { partnersOf } from "../../../../models/fdctmc/drawing/model-graph.ts";
import { hasChances, retarget, setTrigger, setWeight } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import { onArrow } from "../../../../models/fdctmc/editing/consequences.ts";
import { setImpulse } from "../../../../models/fdctmc/editing/cost-gestures.ts";
import type { Draft } from "../../../../models/fdctmc/editing/draft.ts";
import { setAction } from "../../../../models/fdctmc/editing/impulses.ts";
import { isClock, type ModelEvent } from "../../../../models/fdctmc/model.ts";
import { Select, TextField } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { ClockFields } from "./clock-fields.tsx";

// No event can have these names.
const [BY_RATE, BY_NEW_TIMEOUT] = ["(rate)", "(new)"];

interface ArrowFieldsProps {
  readonly drawing: Drawing;
  readonly automaton: Drawn;
  readonly arrow: Arrow;
}

export function ArrowFields({ drawing, automaton, arrow }: ArrowFieldsProps): ReactNode {
  const { change } = useSession();
  const [, setSelection] = useSelection();
  const { model } = drawing;
  const { id, command, source, target } = arrow;
  const event: ModelEvent | undefined = model.events[command.event];
  const { weight } = command.syntax.branches[arrow.branch];
  const rate = weight ? automaton.location.show(weight) : "1";
  const isChance = hasChances(drawing, command);

  const run = (draft: Draft, gesture: (present: Drawing) => TextEdit[]): void =>
    onArrow(draft, id, () => draft.apply(gesture(draft.drawing)));
  const edit = (gesture: (present: Drawing) => TextEdit[]): boolean => change((draft) => run(draft, gesture));
  /** An edit that may move the arrow to a command of its own, after which it is selected under its new id. */
  const reshape = (gesture: (present: Drawing) => TextEdit[], to: number, note?: string): boolean =>
    change((draft) => {
      if (note) draft.notes.add(note);
      run(draft, gesture);
      const arrows = draft.drawing.automata.flatMap((other) =>
        other.location?.index === automaton.location.index ? other.arrows : [],
      );
      const place = automaton.module.commands.indexOf(command);
      const isSame = (other: Arrow): boolean =>
        other.source === source &&
        other.target === to &&
        other.branch === arrow.branch &&
        draft.drawing.model.modules[command.module].commands.indexOf(other.command) >= place;
      setSelection([arrows.find(isSame)?.id ?? id]);
    });
  const triggers = [
    { value: BY_RATE, label: command.isSlave ? "another module's event" : "a rate" },
    ...model.events
      .filter(({ module }) => module === command.module)
      .map((own) => ({ value: own.name, label: isClock(own) ? `◷ ${own.name}` : own.name })),
    { value: BY_NEW_TIMEOUT, label: "a new timeout" },
  ];
  const chooseTrigger = (name: string): boolean =>
    reshape(
      (present) =>
        setTrigger(present, id, name === BY_RATE ? "rate" : name === BY_NEW_TIMEOUT ? "timeout" : { event: name }),
      target,
      !isChance && rate !== "1" ? `its rate ${rate} is gone, as the event now says when it is taken` : undefined,
    );
  const sharers = new Set(automaton.arrows.filter((other) => other.command === command).map((other) => other.source))
    .size;
  const partners = partnersOf(model, command);
  return (
    <>
      {!model.isDiscrete && (
        <Select label="Taken by" value={event?.name ?? BY_RATE} options={triggers} onChange={chooseTrigger} />
      )}
      {event && isClock(event) && <ClockFields text={drawing.text} event={event} />}
      {(!isChance || model.isDiscrete || command.branches.length > 1) && (
        <TextField
          label={isChance ? "Probability" : "Rate"}
          mono
          value={rate}
          onChange={(typed) => edit((present) => setWeight(present, id, typed))}
        />
      )}
      {hasCosts(drawing) && (
        <TextField
          label="Impulse cost"
          hint="Paid each time that an arrow with this action is taken"
          mono
          value={arrowCosts(drawing, automaton)(arrow).text || "0"}
          onChange={(typed) => edit((present) => setImpulse(present, id, typed))}
        />
      )}
      <Select
        label="To"
        value={String(target)}
        options={automaton.states.map(({ value, name }) => ({ value: String(value), label: name }))}
        onChange={(to) => reshape((present) => retarget(present, id, Number(to)), Number(to))}
      />
      <TextField
        label="Action"
        hint="Modules that have the same action take it together"
        value={model.actions[command.action]}
        placeholder="none"
        onChange={(name) => change((draft) => onArrow(draft, id, () => setAction(draft, id, name)))}
      />
      {partners.length > 0 && <p className="hint">It moves together with {partners.join(", ")}.</p>}
      {sharers > 1 && (
        <p className="hint">One command draws it from {sharers} states, which share its numbers and its action.</p>
      )}
    </>
  );
}
