import { type ReactNode, useContext, useMemo } from "react";
import { plural } from "../../../../core/format.ts";
import type { Reduction } from "../../../../models/fault-tree/query/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { splitName } from "../../../../models/kinds.ts";
import { Button, type Option, Segmented } from "../../../controls/buttons.tsx";
import { Checkbox, Select } from "../../../controls/fields.tsx";
import { OpenAnotherContext, useDocument, useSelection, useView } from "../../../document/use-document.ts";
import { notifyFailure } from "../../../services/failures.ts";
import { BROWSER_LIMITS, pool } from "../../../tasks/browser-pool.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";
import { AggregationSteps } from "./aggregation-steps.tsx";
import "./methods.css";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { IMC_LEGEND, ModelCanvas, useDrawnStates } from "./model-canvas.tsx";
import { type ShownModel, useSelectedElement, useShownModel } from "./state.ts";

const MODELS: readonly Option<ShownModel>[] = [
  { value: "chain", label: "Whole chain", hint: "The Markov chain of the tree, built in one piece." },
  { value: "element", label: "Element", hint: "The I/O-IMC of one element, under the semantics coral." },
  { value: "aggregation", label: "Aggregation", hint: "The I/O-IMCs composed and minimised, step by step." },
];

const REDUCTIONS: readonly Option<Reduction>[] = [
  { value: "dont-care", label: "Don't care", hint: "Forget what can no longer matter." },
  { value: "symmetry", label: "Symmetry", hint: "Merge states that differ only by a swap of equal parts." },
  { value: "partial-order", label: "Partial order", hint: "Take steps that commute in one order only." },
  { value: "lumping", label: "Lumping", hint: "Merge states with the same future. They then lose their names." },
];
const MAX_LISTED = 500;

export default function MarkovView(): ReactNode {
  const { scenario } = useSession();
  const [model, setModel] = useShownModel();
  const coral = useMemo(() => scenario && { ...scenario, semantics: "coral" as const }, [scenario]);
  const switcher = <Segmented label="Model" value={model} options={MODELS} onChange={setModel} />;
  if (model === "chain") return <WholeChain switcher={switcher} />;
  if (model === "element") return <ElementModel scenario={coral} switcher={switcher} />;
  return <AggregationSteps scenario={coral} switcher={switcher} />;
}

function WholeChain({ switcher }: { switcher: ReactNode }): ReactNode {
  const { scenario, semantics } = useSession();
  const [off, setOff] = useView(TREE_VIEW, "chainWithout");
  const offered = REDUCTIONS.filter(({ value }) => semantics === "storm" || value !== "symmetry");
  const reductions = Object.fromEntries(offered.map(({ value }) => [value, !off.includes(value)]));
  const drawn = useDrawnStates();
  const work = useTask("fault-tree-methods/chain", scenario && { scenario, reductions, most: drawn.most });
  const picture = work.error ? undefined : work.output;
  const openAnother = useContext(OpenAnotherContext);
  const { name } = useDocument();
  const openAsModel = (): void => {
    if (!scenario) return;
    pool
      .run("fault-tree-methods/prism", scenario, { limits: BROWSER_LIMITS })
      .then((text) => openAnother?.("fdctmc", { name: `${splitName(name)[0]}.sm`, text, view: {} }), notifyFailure);
  };
  return (
    <>
      <div className="view-bar row">
        {switcher}
        {offered.map(({ value, label, hint }) => (
          <Checkbox
            key={value}
            label={label}
            hint={hint}
            value={reductions[value]}
            onChange={(isOn) => setOff(isOn ? off.filter((other) => other !== value) : [...off, value])}
          />
        ))}
        <span className="spacer" />
        <output aria-label="Size of the chain" className={`result ${work.isStale ? "stale" : ""}`}>
          {picture && (picture.states === undefined ? "too many to count" : plural(picture.states, "state"))}
        </output>
        <Button
          variant="quiet"
          disabled={!scenario}
          title="As a Markov model of its own, to edit, to ask properties of, or to save for PRISM"
          onClick={openAsModel}
        >
          Open as a model
        </Button>
      </div>
      <ModelCanvas
        title="Markov chain"
        work={work}
        drawn={drawn}
        legend="States list the failures that they still remember."
      />
    </>
  );
}

function ElementModel({ scenario, switcher }: { scenario?: Scenario; switcher: ReactNode }): ReactNode {
  const { draft } = useSession();
  const [, setSelection] = useSelection();
  const name = useSelectedElement()?.name ?? draft.top ?? "";
  const names = new Set([...draft.elements.slice(0, MAX_LISTED).map((element) => element.name), name]);
  const drawn = useDrawnStates();
  const work = useTask("fault-tree-methods/element", scenario && { scenario, name, most: drawn.most });
  return (
    <>
      <div className="view-bar row">
        {switcher}
        <Select
          label="Element"
          hidesLabel
          value={name}
          options={[...names].map((value) => ({ value, label: value }))}
          onChange={(chosen) => setSelection([chosen])}
        />
        <span className="hint">Its I/O-IMC and auxiliaries, under the semantics coral</span>
      </div>
      <ModelCanvas title={`I/O-IMC of ${name}`} work={work} drawn={drawn} legend={IMC_LEGEND} />
    </>
  );
}
