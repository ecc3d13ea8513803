import { Copy } from "lucide-react";
import { lazy, type ReactNode, Suspense } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import type { Measure } from "../../../../models/fault-tree/query/index.ts";
import { measureLabel, resultText } from "../../../../models/fault-tree/query/index.ts";
import type { Sensitivity, TypesetFormula } from "../../../../models/fault-tree/studies/index.ts";
import { Button, type Option } from "../../../controls/buttons.tsx";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { NumberField, Select, Slider } from "../../../controls/fields.tsx";
import { Section, WorkNotice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { copyText } from "../../../services/clipboard.ts";
import { notify } from "../../../services/messages.ts";
import { useTask, type Work } from "../../../tasks/use-task.ts";
import { subjectOf, useSession } from "../session.ts";
import { AddParameter } from "./add-parameter.tsx";
import "./methods.css";
import { objectionTo, TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { useFunctionMeasures, useRanges } from "./state.ts";

const TypesetFunction = lazy(() => import("./typeset-function.tsx"));

const MAX_TYPESET_TERMS = 80;
const MAX_TYPESET_LENGTH = 3000;

export default function ParametersPanel(): ReactNode {
  const { parameters } = useSession().draft;
  return (
    <>
      <div className="section">
        {parameters.length === 0 && (
          <p className="muted">
            Leave a rate open to see how good that part has to be: with a slider, as a formula, and on a map.
          </p>
        )}
        {parameters.map((name) => (
          <ParameterRow key={name} name={name} />
        ))}
        <AddParameter />
      </div>
      {parameters.length > 0 && <MeasureSections />}
    </>
  );
}

function ParameterRow({ name }: { name: string }): ReactNode {
  const { draft, savedConstants, setConstants, tryConstants } = useSession();
  const [rangeOf, setRange] = useRanges();
  const [from, to] = rangeOf(name);
  const [low, high] = [Math.min(from, savedConstants[name]), Math.max(to, savedConstants[name])];
  const slide = (value: number): boolean => {
    // The range follows the value until it is stored, and must not move under the pointer.
    setRange(name, [low, high]);
    return setConstants({ [name]: Math.min(high, Math.max(low, value)) }, { group: `slider of ${name}` });
  };
  return (
    <div className="parameter">
      <Slider label={name} value={savedConstants[name]} min={low} max={high} log={low > 0} onChange={slide} />
      <NumberField
        label={`Value of ${name}`}
        hidesLabel
        value={savedConstants[name]}
        check={(value) => objectionTo(draft, savedConstants, { name, key: "parameter" }, value)}
        onPreview={(value) => tryConstants({ [name]: value })}
        onChange={(value) => setConstants({ [name]: value })}
      />
    </div>
  );
}

function MeasureSections(): ReactNode {
  const { scenario, traits, time, unit } = useSession();
  const [chosen, setChosen] = useView(TREE_VIEW, "functionMeasure");
  const timed: Option<Measure>[] = traits.isTimeless
    ? []
    : [{ value: "unreliability", label: measureLabel("unreliability", { time, unit }) }];
  const options = [...useFunctionMeasures(), ...timed];
  const measure = (options.find(({ value }) => value === chosen) ?? options[0]).value;
  const isTimed = measure === timed.at(0)?.value;
  const open = scenario && !isTimed ? { scenario: { ...scenario, constants: {} }, measure } : undefined;
  const formula = useTask("fault-tree-methods/formula", open);
  const plain = useTask(
    "fault-tree/analyze",
    scenario && { scenario, query: { measures: [measure], times: isTimed ? [time] : [] } },
  );
  const result = plain.error ? undefined : plain.output?.results[0];
  return (
    <>
      <div className="section">
        <div className="parameter">
          <Select label="Measure" value={measure} options={options} onChange={setChosen} />
          <output aria-label="Value of the measure" className={`result ${plain.isStale ? "stale" : ""}`}>
            {result && resultText(result, 5, unit)?.text}
          </output>
        </div>
        {isTimed ? (
          <p className="hint">A measure at a time is no rational function.</p>
        ) : (
          <FunctionText work={formula} />
        )}
      </div>
      <Sensitivities measure={measure} isTimed={isTimed} hasFormula={formula.status === "done"} />
    </>
  );
}

async function copy(text: string, what: string): Promise<void> {
  if (await copyText(text)) notify(`copied the function as ${what}`);
  else notify("the browser did not allow copying", { tone: "warning" });
}

function FunctionText({ work }: { work: Work<TypesetFormula | number> }): ReactNode {
  const { output: formula, isStale, error } = work;
  if (error || work.status === "stopped") {
    return (
      <>
        <WorkNotice work={work} />
        <p className="hint">The sliders still work: each position is analysed as a plain tree.</p>
      </>
    );
  }
  if (formula === undefined) return <p className="hint">{work.status === "running" && "Finding the function…"}</p>;
  if (typeof formula === "number")
    return <p className="hint">It is {formatNumber(formula)}, whatever the parameters are.</p>;
  const { numerator, denominator, terms, text } = formula;
  return (
    <div className={`stack ${isStale ? "stale" : ""}`} aria-busy={isStale}>
      {terms <= MAX_TYPESET_TERMS && text.length <= MAX_TYPESET_LENGTH ? (
        <Suspense>
          <TypesetFunction formula={formula} />
        </Suspense>
      ) : (
        <p className="muted">
          With {plural(terms, "term")}, the function is too long to show here. It can be copied whole.
        </p>
      )}
      <div className="row">
        <Button icon={Copy} disabled={isStale} onClick={() => copy(text, "text")}>
          Copy as text
        </Button>
        <Button icon={Copy} disabled={isStale} onClick={() => copy(`\\frac{${numerator}}{${denominator}}`, "LaTeX")}>
          Copy as LaTeX
        </Button>
      </div>
    </div>
  );
}

const COLUMNS: readonly Column<Sensitivity>[] = [
  { title: "Parameter", value: (row) => row.parameter },
  {
    title: "Per +1%",
    hint: "How the measure moves when the parameter grows by 1%.",
    isNumeric: true,
    value: (row) => row.elasticity,
    sortValue: (row) => Math.abs(row.elasticity),
    render: ({ elasticity }) => (
      <span className="result">
        {Number.isFinite(elasticity) ? `${elasticity > 0 ? "+" : ""}${formatNumber(elasticity, 3)}%` : "–"}
      </span>
    ),
  },
  { title: "Derivative", isNumeric: true, value: (row) => row.derivative },
];

function Sensitivities({
  measure,
  isTimed,
  hasFormula,
}: {
  measure: Measure;
  isTimed: boolean;
  hasFormula: boolean;
}): ReactNode {
  const { scenario, time, whatIf } = useSession();
  const work = useTask(
    "fault-tree-methods/sensitivities",
    scenario && { scenario, measure, times: isTimed ? [time] : [], hasFormula },
  );
  const { output, isStale, error } = work;
  return (
    <Section
      title="Sensitivity"
      actions={
        output &&
        !error && <span className="hint">{output.isExact ? "from the function" : "estimated by differences"}</span>
      }
    >
      <WorkNotice work={work} />
      {output && !error && (
        <DataTable
          title="Sensitivity"
          subject={subjectOf(`Sensitivity of ${measureLabel(measure, { time: isTimed ? time : undefined })}`, {
            whatIf,
          })}
          columns={COLUMNS}
          rows={output.rows}
          rowKey={(row) => row.parameter}
          sortBy="Per +1%"
          isStale={isStale}
        />
      )}
    </Section>
  );
}
