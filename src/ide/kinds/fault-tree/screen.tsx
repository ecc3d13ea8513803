import { lazy, type ReactNode, Suspense, useMemo } from "react";
import { formatSeconds, plural } from "../../../core/format.ts";
import { touches } from "../../../core/source/range.ts";
import { findElement, usersOf } from "../../../models/fault-tree/editing/index.ts";
import { periodOf } from "../../../models/fault-tree/model/index.ts";
import type { Tab } from "../../controls/tabs.tsx";
import { BehindContext, useSelection } from "../../document/use-document.ts";
import { useHasLasted, useStable } from "../../tasks/use-stable.ts";
import { Workbench } from "../../workbench/workbench.tsx";
import { elementOfId } from "./canvas/selection.ts";
import { TreeCanvas } from "./canvas/tree-canvas.tsx";
import { causes } from "./causes/index.tsx";
import { Inspector } from "./inspector/inspector.tsx";
import { LANGUAGES } from "./languages.ts";
import { ClockPlayer, INTERVAL_VIEW } from "./maintenance/index.tsx";
import { methods } from "./methods/index.tsx";
import { MARKOV_VIEW, PARAMETERS_PANEL, REGIONS_VIEW } from "./methods/state.ts";
import { TimeLeft, TreePlayer } from "./player/tree-player.tsx";
import { useTreeRun } from "./player/use-tree-run.ts";
import { Headline } from "./results/headline.tsx";
import { ResultsPanel } from "./results/results-panel.tsx";
import { useLiveResults } from "./results/use-live-results.ts";
import { PartInspector, RiskHeadline, RiskProvider, UncertaintySection } from "./risk/index.tsx";
import { useRiskScreen } from "./risk/use-risk-screen.ts";
import { SessionContext } from "./session.ts";
import { useTreeDocument } from "./use-tree-document.ts";
import { useTreeRemedies } from "./use-tree-remedies.ts";

const GroupInspector = lazy(() => import("./inspector/group-inspector.tsx"));
const Method = lazy(() => import("./methods/method.tsx"));

const MAX_HIGHLIGHTS = 200;
/** A maintained tree has no one chain, and no rational function. */
const CHAIN_VIEWS = [MARKOV_VIEW, REGIONS_VIEW];
const PARAMETRIC_TABS = [REGIONS_VIEW, PARAMETERS_PANEL];

function extensionsIn(slot: "headline" | "results" | "inspector"): ReactNode {
  return (
    <Suspense>
      {slot === "results" && <UncertaintySection />}
      {causes[slot]}
      {methods[slot]}
    </Suspense>
  );
}

export default function FaultTreeScreen(): ReactNode {
  const tree = useTreeDocument();
  const { draft, format, semantics, traits } = tree.session;
  const [selection, setSelection] = useSelection();
  useTreeRemedies();
  const results = useLiveResults(tree.session);
  const run = useTreeRun(tree.session.scenario, traits.isMaintained);

  const session = useMemo(() => ({ ...tree.session, play: run.playSequence }), [tree.session, run.playSequence]);

  const names = selection.slice(-MAX_HIGHLIGHTS).map(elementOfId);
  const risk = useRiskScreen(tree.session, tree.diagnostics);
  const highlights = useStable([...names.flatMap((name) => findElement(draft, name)?.range ?? []), ...risk.highlights]);
  const onCursor = (offset: number): void => {
    const element = draft.elements.findLast(({ range }) => range && touches(range, offset));
    if (element && element.name !== names.at(-1)) setSelection([element.name]);
    if (!element) risk.onCursor(offset);
  };
  const warnings = results.curve.isStale ? undefined : results.curve.answer?.warnings;
  const diagnostics = useStable([...tree.diagnostics, ...(warnings ?? [])]);
  const problem = diagnostics.find(({ severity }) => severity === "error");
  const isKnown = (name: string): boolean => findElement(draft, name) !== undefined || usersOf(draft, name).length > 0;
  // Just after a rename in a large text, the draft still has the old name.
  const inspected = names.length === 1 && (tree.isReading || isKnown(names[0])) ? names[0] : undefined;
  const isGroup =
    names.length > 1 &&
    names.length === selection.length &&
    names.every((name) => findElement(draft, name)?.role === "event");
  const main = (risk.hasHeadline && risk.state.sequences) || results.curve;
  const answer = main.isStale ? undefined : main.answer;
  const stats = answer?.stats;

  const hasLasted = useHasLasted(tree.session.scenario);
  const hasHeadline =
    ["done", "failed"].includes(results.curve.work.status) && (hasLasted || results.mttf.work.status !== "running");
  // These two do not depend on the results, which come in several steps after each edit.
  const canvas = useMemo(
    () => <TreeCanvas tree={tree} run={run} hasHeadline={hasHeadline} />,
    [tree, run, hasHeadline],
  );
  const inspector = useMemo(
    () =>
      risk.hasPart ? (
        <Suspense>
          <PartInspector />
        </Suspense>
      ) : (
        inspected !== undefined && <Inspector name={inspected}>{extensionsIn("inspector")}</Inspector>
      ),
    [inspected, risk.hasPart],
  );
  const resultsPanel = (
    <ResultsPanel results={results} useCurves={causes.useCurves}>
      {extensionsIn("results")}
    </ResultsPanel>
  );
  const isTucked = Object.keys(session.constants).length === 0;
  const ifParametric = (tab: Tab): Tab =>
    traits.isMaintained && CHAIN_VIEWS.includes(tab.id)
      ? { ...tab, isTucked: true }
      : PARAMETRIC_TABS.includes(tab.id)
        ? { ...tab, isTucked }
        : tab;
  const views: Tab[] = [
    { id: "tree", title: "Tree", content: canvas },
    ...causes.views,
    ...(draft.elements.some(periodOf) ? [INTERVAL_VIEW] : []),
    ...methods.views.map(ifParametric),
  ];
  const panels: Tab[] = [
    { id: "results", title: "Results", content: resultsPanel },
    ...causes.panels,
    ...methods.panels.map(ifParametric),
  ];
  const screen = (
    <SessionContext value={session}>
      <BehindContext value={tree.isReading}>
        <Workbench
          views={risk.withView(views)}
          panels={risk.withPanel(panels)}
          player={
            run.isOpen &&
            (traits.isMaintained ? (
              <Suspense>
                <ClockPlayer run={run} />
              </Suspense>
            ) : (
              <div className="player-and-figure">
                <TreePlayer run={run} />
                <TimeLeft run={run} />
              </div>
            ))
          }
          editor={{ language: LANGUAGES[format], diagnostics, highlights, onCursor }}
          headline={
            risk.hasHeadline ? (
              <Suspense>
                <RiskHeadline problem={problem} />
              </Suspense>
            ) : (
              <>
                <Headline results={results} isAtMeans={risk.state.isUncertain} problem={problem} />
                {extensionsIn("headline")}
              </>
            )
          }
          inspector={
            !run.isOpen &&
            (isGroup ? (
              <Suspense>
                <GroupInspector names={[...new Set(names)]} />
              </Suspense>
            ) : (
              inspector
            ))
          }
          method={<Method answer={answer} />}
          summary={[
            semantics === "coral" && "coral semantics",
            plural(draft.elements.length, "element"),
            stats && formatSeconds(stats.seconds),
          ]
            .filter(Boolean)
            .join(", ")}
        />
      </BehindContext>
    </SessionContext>
  );
  return <RiskProvider state={risk.state}>{screen}</RiskProvider>;
}
