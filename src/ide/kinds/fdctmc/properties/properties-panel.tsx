import { Play, Trash2, X } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { accuracyOf, DIGITS, formatResult } from "../../../../models/fdctmc/drawing/figures.ts";
import { oneLine } from "../../../../models/fdctmc/drawing/location.ts";
import { deleteProperty, renameProperty, setFormula } from "../../../../models/fdctmc/editing/property-gestures.ts";
import { slice } from "../../../../models/fdctmc/editing/statements.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { TextField } from "../../../controls/fields.tsx";
import { PropertyList, type PropertyRow } from "../../../controls/property-list.tsx";
import { Notice, ProblemNotice, Section } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { asSentence, notify } from "../../../services/messages.ts";
import { useTask } from "../../../tasks/use-task.ts";
import type { LiveProperties, LiveProperty } from "../live/use-properties.ts";
import type { Shading } from "../live/use-shading.ts";
import type { Run } from "../player/use-run.ts";
import { FailureNotice } from "../results/cures.tsx";
import { useSession } from "../session.ts";
import { AddProperty } from "./add-property.tsx";

const MAX_WARNINGS = 3;

function rowOf({ name, text, value, outcome, isStale }: LiveProperty, index: number): PropertyRow {
  const row = { name: name ?? `Property ${index + 1}`, formula: oneLine(text), isStale };
  if (!outcome?.result) return { ...row, value: outcome && "no value", tone: outcome && "warning" };
  const { result, number } = outcome;
  const isChance = value?.kind === "operator" && ["P", "S"].includes(value.operator.letter);
  const tone = typeof result.value === "boolean" ? (result.value ? "good" : "danger") : undefined;
  return { ...row, value: formatResult(result), share: isChance ? number : undefined, tone };
}

/** Only of a property with a time bound, up to that. */
function PropertyCurve({ property: { title, query, value } }: { property: LiveProperty }): ReactNode {
  const { source } = useSession();
  const hasBound = value?.kind === "operator" && "body" in value.operator && value.operator.body.bound !== undefined;
  const isWanted = hasBound && source !== undefined && query.engine !== "simulation";
  const work = useTask("fdctmc/curve", isWanted ? { text: source, query } : undefined);
  if (!hasBound || work.error || !work.output?.length || query.engine === "simulation") return null;
  const points = work.output.map(({ time, value: y, max }) => [time, y ?? max] as const);
  const spec = { x: { title: "time" }, y: { title }, series: [{ name: title, points }] };
  return <LineChart title={`${title}, over time`} spec={spec} isStale={work.isStale} />;
}

interface PanelProps {
  readonly properties: LiveProperties;
  readonly shading: Shading;
  readonly run: Run;
}

function Details({
  properties: { index },
  shading: { detail },
  run,
  property,
}: PanelProps & { property: LiveProperty }): ReactNode {
  const { edit } = useSession();
  const { name, text, isOwn, outcome } = property;
  const trace = detail.isStale ? undefined : detail.output?.result.trace;
  const remove = (
    <IconButton icon={Trash2} label="Delete the property" onClick={() => edit((now) => deleteProperty(now, index))} />
  );
  const isTest = typeof outcome?.result?.value === "boolean" && outcome.number !== undefined;
  return (
    <Section title={name ?? `Property ${index + 1}`} actions={isOwn && remove}>
      {isOwn ? (
        <>
          <TextField
            label="Name"
            value={name ?? ""}
            onChange={(typed) => edit((now) => renameProperty(now, index, typed))}
          />
          <TextField
            label="Formula"
            mono
            value={text}
            onChange={(typed) => edit((now) => setFormula(now, index, typed))}
          />
        </>
      ) : (
        <code>{text}</code>
      )}
      {outcome?.problems.slice(0, 1).map((problem) => (
        <ProblemNotice key={problem.message} problem={problem} />
      ))}
      {isTest && (
        <p className="hint result">The number that it tests is {formatNumber(outcome.number ?? 0, DIGITS)}.</p>
      )}
      {outcome?.result?.interval && <p className="hint result">{asSentence(accuracyOf(outcome.result))}</p>}
      {trace && (
        <div className="row">
          <Button icon={Play} onClick={() => run.follow(trace)}>
            Play the likeliest path
          </Button>
          <span className="muted">
            {plural(trace.states.length - 1, "move")}, chance {formatNumber(trace.probability, 3)}
          </span>
        </div>
      )}
      {trace === null && <p className="hint">No path leads there.</p>}
      <PropertyCurve key={property.title} property={property} />
    </Section>
  );
}

function PropertyFile({ properties: { fileConstants } }: Pick<PanelProps, "properties">): ReactNode {
  const [file, setFile] = useView(FDCTMC_VIEW, "propertyFile");
  if (!file) return null;
  const close = (): void => {
    setFile(null);
    notify(`Closed “${file.name}”`, { action: { title: "Undo", run: () => setFile(file) } });
  };
  const give = (name: string, typed: string): void => {
    const entries = Object.entries({ ...file.constants, [name]: typed });
    setFile({ ...file, constants: Object.fromEntries(entries.filter(([, value]) => value !== "")) });
  };
  return (
    <Section title={file.name} actions={<IconButton icon={X} label="Close the property file" onClick={close} />}>
      {fileConstants.map(({ name: { text: name }, value }) => (
        <TextField
          key={name}
          label={name}
          mono
          value={file.constants && Object.hasOwn(file.constants, name) ? file.constants[name] : ""}
          placeholder={value ? oneLine(slice(file.text, value.range)) : "needs a value"}
          onChange={(typed) => give(name, typed)}
        />
      ))}
      <p className="hint">Its properties end the list. They are read as the file has them: no edit here changes it.</p>
    </Section>
  );
}

export function PropertiesPanel(props: PanelProps): ReactNode {
  const { all, index, chosen, works } = props.properties;
  const [, setIndex] = useView(FDCTMC_VIEW, "property");
  const [, setShade] = useView(FDCTMC_VIEW, "shade");
  const isChosen = props.shading.mode === "property";
  const choose = (place: number): void => {
    setIndex(place);
    setShade("property");
  };
  const warnings = new Set(
    works.flatMap(({ output, isStale }) => (isStale ? [] : (output?.warnings ?? [])).map(plainly)),
  );
  return (
    <>
      <div className="section">
        {all.length > 0 && (
          <PropertyList
            rows={all.map(rowOf)}
            chosen={isChosen ? index : -1}
            onChoose={(place) => (isChosen && place === index ? setShade("") : choose(place))}
          />
        )}
        <FailureNotice work={works.find(({ error }) => error) ?? works[0]} />
        {[...warnings].slice(0, MAX_WARNINGS).map((warning) => (
          <Notice key={warning}>{asSentence(warning)}</Notice>
        ))}
      </div>
      {isChosen && chosen && <Details {...props} property={chosen} />}
      <PropertyFile properties={props.properties} />
      <AddProperty onAdded={() => choose(all.filter(({ isOwn }) => isOwn).length)} />
    </>
  );
}
