import { type ReactNode, useEffect, useMemo, useRef } from "react";
import temml from "temml";
import { plainly } from "../../../../core/source/problem.ts";
import { equationsOf } from "../../../../models/fdctmc/drawing/equations.ts";
import { DIGITS, formatChance } from "../../../../models/fdctmc/drawing/figures.ts";
import { DataTable } from "../../../controls/data-table.tsx";
import { Section } from "../../../controls/results.tsx";
import { asSentence } from "../../../services/messages.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { attempt, useSession } from "../session.ts";

function Display({ latex, label }: { latex: string; label: string }): ReactNode {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    if (ref.current) temml.render(latex, ref.current, { displayMode: true, throwOnError: false });
  }, [latex]);
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide formula scrolls, which the keyboard must be able to do
  return <figure ref={ref} className="equation" aria-label={label} tabIndex={0} />;
}

/** A small chain as a textbook has it. */
export default function EquationsView(): ReactNode {
  const { drawing, source } = useSession();
  const { value, diagnostics } = useMemo(
    () => attempt(() => (drawing?.model.modules.length ? equationsOf(drawing) : undefined)),
    [drawing],
  );
  const work = useTask(
    "fdctmc/probabilities",
    value && source !== undefined ? { text: source, query: { times: [Infinity] } } : undefined,
  );
  if (!value)
    return (
      <p className="empty">
        {asSentence(diagnostics.map(plainly)[0] ?? "the equations appear here once there are states")}
      </p>
    );
  const isDiscrete = drawing?.model.isDiscrete;
  const rows = value.states.map((state, number) => ({ ...state, number, share: work.output?.[0][state.id] }));
  return (
    <div className="page equations">
      <Section title={isDiscrete ? "Transition matrix" : "Generator matrix"}>
        <Display latex={value.matrix} label="The matrix" />
        <p className="hint">
          Row i, column j has the {isDiscrete ? "probability of a step" : "rate"} from state i to state j. Each row adds
          up to {isDiscrete ? 1 : 0}.
        </p>
      </Section>
      <Section title="Balance equations">
        <Display latex={value.balance} label="The balance equations" />
        <p className="hint">In the long run, as much flows out of each state as into it.</p>
      </Section>
      <Section title="Their solution, from the initial state">
        <DataTable
          title="Long-run probabilities"
          columns={[
            { title: "i", value: ({ number }) => number },
            { title: "State", value: ({ name }) => name },
            {
              title: "π",
              isNumeric: true,
              value: ({ share }) => share,
              render: ({ share }) => (
                <span className="result">{share === undefined ? "–" : formatChance(share, DIGITS)}</span>
              ),
            },
          ]}
          rows={rows}
          rowKey={({ id }) => id}
          isStale={work.isStale}
        />
      </Section>
    </div>
  );
}
