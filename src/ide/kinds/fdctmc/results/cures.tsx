import type { ReactNode } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { plainly } from "../../../../core/source/problem.ts";
import type { Range } from "../../../../core/source/range.ts";
import { findElement, inCanvasNames } from "../../../../models/fdctmc/drawing/elements.ts";
import { whyNotConnect } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import { setCostRate } from "../../../../models/fdctmc/editing/cost-gestures.ts";
import { giveValue } from "../../../../models/fdctmc/editing/open-constants.ts";
import { toggleDown, toggleTarget } from "../../../../models/fdctmc/editing/state-gestures.ts";
import { nodeId } from "../../../../models/fdctmc/model.ts";
import { TextField } from "../../../controls/fields.tsx";
import { Notice, Offers, ProblemNotice, WorkNotice } from "../../../controls/results.tsx";
import { useGesture, useSelection, useText } from "../../../document/use-document.ts";
import type { Offer } from "../../../services/remedies.ts";
import type { Work } from "../../../tasks/use-task.ts";
import { connectIn } from "../canvas/use-editing.tsx";
import { useSession } from "../session.ts";

function OpenValue({ name }: { name: Range }): ReactNode {
  const [{ text }, gesture] = [useText(), useGesture()];
  return (
    <TextField
      label={text.slice(name.start, name.end)}
      mono
      value=""
      placeholder="needs a value"
      onChange={(typed) => gesture((present) => giveValue(present, name, typed))}
    />
  );
}

/** A problem, with the actions that end it. */
export function CurableNotice({ problem }: { problem: Diagnostic }): ReactNode {
  const { drawing, choices, edit, change } = useSession();
  const [, setSelection] = useSelection();
  const { severity, fix, remedies = [], elements = [] } = problem;
  // With several variables, a state of the model is no one node, and an edit of that would reach other states too.
  const states = elements.flatMap((id) => {
    const element = drawing?.model.variables.length === 1 ? findElement(drawing, id) : undefined;
    return element?.kind === "state" ? element : [];
  });
  const gesture = useGesture();
  const cures: Offer[] = [];
  if (fix) cures.push({ title: fix.title, run: () => gesture(() => fix.edits) });
  const [free] = remedies.some(({ kind }) => kind === "set-range") ? states : [];
  if (free)
    cures.push({
      title: `Give “${free.state.name}” the cost 1`,
      run: () => edit((present) => setCostRate(present, free.state.id, "1")),
    });
  const deadEnd = states.findLast(
    ({ automaton, state }) =>
      !automaton.arrows.some(({ source, target }) => source === state.value && target !== source),
  );
  if (drawing && deadEnd && severity === "warning") {
    const {
      state,
      automaton: { location },
    } = deadEnd;
    const start = nodeId(location.variable.name, location.variable.initial);
    if (state.id !== start && !whyNotConnect(drawing, state.id, start, "timeout"))
      cures.push({
        title: `Restart from “${state.name}” by a timeout`,
        run: () => change((draft) => setSelection(connectIn(draft, state.id, start, "timeout"))),
      });
    if (choices.target === undefined)
      cures.push({
        title: `Make “${state.name}” a target`,
        run: () => edit((present) => toggleTarget(present, state.id)),
      });
  }
  return (
    <ProblemNotice problem={problem} cures={cures}>
      {problem.code === "needs-value" && fix && problem.range && <OpenValue name={problem.range} />}
    </ProblemNotice>
  );
}

const GOALS = {
  target: {
    advice: "Costs are counted until a target. Select a state and press T, or name a target below.",
    offer: (name: string) => `Make “${name}” the target`,
    toggle: toggleTarget,
  },
  down: {
    advice: "Which states are down? Select one and press X, or ask something else under Properties.",
    offer: (name: string) => `Mark “${name}” as down`,
    toggle: toggleDown,
  },
};

/** Offers to mark the selected state, or else the last. */
export function NoGoalNotice({ mark }: { mark: keyof typeof GOALS }): ReactNode {
  const { advice, offer, toggle } = GOALS[mark];
  const { drawing, edit } = useSession();
  const [selection] = useSelection();
  const states = drawing?.automata.flatMap((automaton) => automaton.states) ?? [];
  const state = states.find(({ id }) => id === selection.at(-1)) ?? states.at(-1);
  const cures =
    state && states.length > 1
      ? [{ title: offer(state.name), run: () => edit((present) => toggle(present, state.id)) }]
      : [];
  return (
    <Notice>
      <p>{advice}</p>
      <Offers offers={cures} />
    </Notice>
  );
}

/** Like `WorkNotice`, with the states called what the canvas calls them. */
export function FailureNotice({ work }: { work: Work<unknown, unknown> }): ReactNode {
  const { drawing } = useSession();
  if (!drawing || !(work.error instanceof InputError)) return <WorkNotice work={work} />;
  return (
    <ProblemNotice problem={{ message: inCanvasNames(drawing, plainly(work.error)), remedies: work.error.remedies }} />
  );
}
