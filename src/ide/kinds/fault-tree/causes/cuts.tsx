import { Play } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { formatCount, isDecimal, plural } from "../../../../core/format.ts";
import type { PlayStep } from "../../../../models/fault-tree/play/index.ts";
import type { CutQuestion, CutSurvey } from "../../../../models/fault-tree/studies/index.ts";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { Button, Segmented } from "../../../controls/buttons.tsx";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { TextField } from "../../../controls/fields.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { BROWSER_LIMITS, pool } from "../../../tasks/browser-pool.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { momentOf, type Overlay, subjectOf, useOverlay, useSession } from "../session.ts";
import { Description, useDescriptions } from "./described.tsx";
import { playCutSet } from "./likeliest-way.tsx";

type Cut = CutSurvey["cuts"][number];

const LISTED = 200;
/** A CSV gets all cuts that can be listed in this time, up to a number that a spreadsheet still opens. */
const SAVED = 1_000_000;
const SAVING_LIMITS = { ...BROWSER_LIMITS, seconds: 30 };
const NAMES_SHOWN = 6;
const KINDS = [
  { value: "sets", label: "Cut sets", hint: "The least sets of events that bring the top down. Choose one to see it." },
  {
    value: "sequences",
    label: "Sequences",
    hint: "The least orders of events that bring the top down. Choose one to play it.",
  },
] as const;

interface CutOffProps {
  readonly label: string;
  readonly value: number | undefined;
  readonly accepts: (value: number) => boolean;
  readonly advice: string;
  readonly onChange: (value: number | undefined) => void;
}

function CutOff({ label, value, accepts, advice, onChange }: CutOffProps): ReactNode {
  return (
    <TextField
      label={label}
      placeholder="any"
      value={value === undefined ? "" : String(value)}
      check={(text) => (text === "" || (isDecimal(text) && accepts(Number(text))) ? undefined : advice)}
      onChange={(text) => onChange(text === "" ? undefined : Number(text))}
    />
  );
}

function summaryOf({ count, cuts, reach, ignoresRepair }: CutSurvey, noun: string): string {
  const all = `${count < 2 ** 53 ? "" : "About "}${plural(count, noun)}`;
  const which = cuts[0]?.probability === undefined ? "shortest" : "likeliest";
  const found = reach === undefined ? all : `${all} of up to ${plural(reach, "event")} (longer ones take long to find)`;
  const listed = cuts.length < count ? `${found}; these are the ${formatCount(cuts.length)} ${which}.` : `${found}.`;
  return ignoresRepair ? `${listed} Their probabilities ignore repair.` : listed;
}

function omissionOf(
  survey: CutSurvey,
  { maxOrder, minProbability }: Partial<CutQuestion>,
  noun: string,
): string | undefined {
  const cutOffs = [
    ...(maxOrder === undefined ? [] : [`of more than ${plural(maxOrder, "event")}`]),
    ...(minProbability ? [`less likely than ${minProbability}`] : []),
  ];
  if (cutOffs.length === 0 && survey.reach === undefined && survey.cuts.length === survey.count) return undefined;
  return `Not all are listed. ${summaryOf(survey, noun)}${cutOffs.map((which) => ` Those ${which} are left out.`).join("")}`;
}

function SinglePoints({ names, onShow }: { names: readonly string[]; onShow: () => void }): ReactNode {
  if (names.length === 0) return <Notice tone="good">No single event brings the top down.</Notice>;
  return (
    <Notice tone="warning">
      {plural(names.length, "single point")} of failure:{" "}
      <button type="button" className="link" title="Light them up on the tree" onClick={onShow}>
        {names.slice(0, NAMES_SHOWN).join(", ")}
        {names.length > NAMES_SHOWN && ", …"}
      </button>
    </Notice>
  );
}

export default function Cuts(): ReactNode {
  const { scenario, time, unit, traits, play, whatIf } = useSession();
  const [settings, setSettings] = useView(TREE_VIEW, "cuts");
  const { maxOrder, minProbability } = settings;
  // In a static tree every order of a cut set is a sequence, which tells nothing new.
  const isOrdered = settings.kind === "sequences" && !traits.isStatic;
  const question = scenario && { scenario, time, isOrdered, maxOrder, minProbability, likeliest: LISTED };
  const work = useTask("fault-tree-causes/cuts", question);
  const singles = useTask("fault-tree-causes/singlePoints", scenario);
  const survey = work.partial ?? (work.error ? undefined : work.output);
  const [choice, setChoice] = useState<Cut["events"] | "singles">();
  const keyOf = (events: Cut["events"]): string => JSON.stringify(events);
  const [run] = useView(TREE_VIEW, "run");
  const [played, setPlayed] = useState<{ events: Cut["events"]; steps?: readonly PlayStep[] }>();
  // A sequence is chosen for as long as the player has its run.
  const playing = run && JSON.stringify(run.steps) === JSON.stringify(played?.steps) ? played?.events : undefined;
  const wanted = isOrdered ? playing : choice;
  const chosen =
    typeof wanted === "object" ? survey?.cuts.find(({ events }) => keyOf(events) === keyOf(wanted)) : undefined;
  useOverlay(
    useMemo((): Overlay | undefined => {
      if (choice === "singles") return { title: "Single points of failure", lit: singles.output };
      return chosen && !isOrdered ? { title: "Cut set", lit: chosen.events } : undefined;
    }, [choice, chosen, isOrdered, singles.output]),
  );
  const choose = (cut: Cut): void => {
    setChoice(cut === chosen || isOrdered ? undefined : cut.events);
    if (isOrdered) void play(cut.events).then((steps) => setPlayed({ events: cut.events, steps }));
  };
  const playChosen = (): void => {
    setChoice(undefined);
    if (scenario && chosen) void playCutSet(scenario, chosen.events, play);
  };
  const noun = isOrdered ? "minimal cut sequence" : "minimal cut set";
  const rowsToSave = async (listed: CutSurvey): Promise<{ rows: readonly Cut[]; omission?: string }> => {
    const saved =
      question && listed.cuts.length < listed.count
        ? await pool
            .run("fault-tree-causes/cuts", { ...question, likeliest: SAVED }, { limits: SAVING_LIMITS })
            .catch(() => listed)
        : listed;
    return { rows: saved.cuts, omission: omissionOf(saved, settings, noun) };
  };
  const byTime = traits.isTimeless ? "" : ` by ${momentOf(time, unit)}`;
  const descriptions = useDescriptions();
  const namesOf = ({ events }: Cut): string =>
    events.join(isOrdered ? " → " : ", ") || "none: it has failed from the start";
  const inWords = ({ events }: Cut): string | undefined =>
    events.some((name) => descriptions.has(name))
      ? events.map((name) => descriptions.get(name) ?? name).join(isOrdered ? " → " : " + ")
      : undefined;
  const columns: Column<Cut>[] = [
    {
      title: "Events",
      value: namesOf,
      render: (cut) => (
        <>
          {namesOf(cut)} <Description text={inWords(cut)} />
        </>
      ),
    },
    ...(descriptions.size > 0 ? [{ title: "Descriptions", value: inWords, isOnlySaved: true }] : []),
    {
      title: traits.hasRepair ? "Probability without repair" : "Probability",
      hint: `That these events alone bring the top down${byTime}.`,
      isNumeric: true,
      value: ({ probability }) => probability,
    },
  ];
  const isAlwaysDown = survey?.cuts[0]?.events.length === 0;
  return (
    <div className="section cut-list">
      {singles.output && !singles.isStale && !isAlwaysDown && (
        <SinglePoints names={singles.output} onShow={() => setChoice(choice === "singles" ? undefined : "singles")} />
      )}
      {!traits.isStatic && (
        <Segmented
          label="Kind of cut"
          value={settings.kind}
          options={KINDS}
          onChange={(kind) => setSettings({ ...settings, kind })}
        />
      )}
      <div className="row">
        <CutOff
          label="Most events"
          value={maxOrder}
          accepts={(value) => Number.isSafeInteger(value) && value >= 0}
          advice="enter a whole number"
          onChange={(value) => setSettings({ ...settings, maxOrder: value })}
        />
        <CutOff
          label="Least probability"
          value={minProbability}
          accepts={(value) => value >= 0 && value <= 1}
          advice="enter a number from 0 to 1"
          onChange={(value) => setSettings({ ...settings, minProbability: value })}
        />
      </div>
      <WorkNotice work={work} />
      <div className="row">
        <p className={`hint spacer ${work.isStale && !work.partial ? "stale" : ""}`}>
          {survey ? (
            <span className="result">{summaryOf(survey, noun)}</span>
          ) : (
            work.status === "running" && "Searching…"
          )}
        </p>
        {!isOrdered && (
          <Button variant="quiet" icon={Play} disabled={!chosen || work.isStale} onClick={playChosen}>
            Play
          </Button>
        )}
      </div>
      {traits.hasRepair && survey?.cuts[0]?.probability !== undefined && (
        <p className="hint">
          These probabilities leave repair out: they are that the events have all failed{byTime}, if none is ever
          repaired.
        </p>
      )}
      {survey && survey.cuts.length > 0 && (
        <DataTable
          title={isOrdered ? "Cut sequences" : "Cut sets"}
          columns={survey.cuts[0].probability === undefined ? columns.filter(({ isNumeric }) => !isNumeric) : columns}
          subject={subjectOf(`${isOrdered ? "Cut sequences" : "Cut sets"}${byTime}`, { whatIf })}
          rows={survey.cuts}
          rowsToSave={() => rowsToSave(survey)}
          rowKey={({ events }) => keyOf(events)}
          isStale={work.isStale && !work.partial}
          isSelected={(cut) => cut === chosen}
          onSelect={choose}
        />
      )}
    </div>
  );
}
