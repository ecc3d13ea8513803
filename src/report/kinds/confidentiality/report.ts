import * as z from "zod/mini";
import { formatCount, plural } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { readView } from "../../../core/view-state.ts";
import type { Attack } from "../../../models/confidentiality/attack.ts";
import { check, type PartialConfidentialityAnswer } from "../../../models/confidentiality/check.ts";
import { readModel } from "../../../models/confidentiality/compile/compile.ts";
import { DEFINITION_NAMES, DEFINITIONS, definitionsFor } from "../../../models/confidentiality/definitions.ts";
import { verdictGrid } from "../../../models/confidentiality/grid.ts";
import { type Model, schedulerNames } from "../../../models/confidentiality/model.ts";
import { statePicture } from "../../../models/confidentiality/picture/picture.ts";
import { pictureGraph, withRuns } from "../../../models/confidentiality/picture/state-graphs.ts";
import { attackSession } from "../../../models/confidentiality/play/session.ts";
import { scriptOf } from "../../../models/confidentiality/play/track.ts";
import { applicableQuery, CONFIDENTIALITY_VIEW, QUERY, type Query } from "../../../models/confidentiality/settings.ts";
import { attemptResult, detail, gapFor, limitOf } from "../../attempt.ts";
import { type Block, facts, type ReportContent, spellAssignments, table } from "../../content.ts";
import { graphBlock } from "../../pictures.ts";
import type { ReportRequest } from "../../request.ts";
import { attackBlocks } from "./attacks.ts";

/** A bad quantum on the command line must reach the engine, which says what is wrong with it. */
const GIVEN_QUERY = z.extend(QUERY, { quantum: z.number() });

function queryOf({ view, isStrict }: ReportRequest, model: Model): Query {
  const { query } = readView(CONFIDENTIALITY_VIEW, view);
  return isStrict ? (GIVEN_QUERY.safeParse(view.query).data ?? query) : applicableQuery(query, schedulerNames(model));
}

function verdictWord(isSecure: boolean | null | undefined): string {
  return isSecure === true ? "secure" : isSecure === false ? "INSECURE" : "not decided";
}

function gridBlocks(text: string, { quantum }: Query, context: Context): Block[] {
  const columns = verdictGrid(text, quantum, context);
  const rows = DEFINITION_NAMES.map((name) => [
    DEFINITIONS[name].title,
    ...columns.map(({ scheduler, isSecure }) =>
      definitionsFor(scheduler).includes(name) ? verdictWord(isSecure[name]) : "–",
    ),
  ]);
  return [
    { heading: "Every definition under every scheduler" },
    table(["Definition", ...columns.map(({ scheduler }) => scheduler)], rows),
    ...columns.flatMap(({ scheduler, failure }) =>
      failure ? [{ gap: `Under ${scheduler}: ${failure.message}.` }] : [],
    ),
  ];
}

function diagram(text: string, query: Query, attack: Attack | null | undefined, context: Context): Block[] {
  const picture = statePicture({ ...query, text, stage: "states", scripts: attack?.runs.map(scriptOf) ?? [] }, context);
  const which = picture.isWhole ? "The" : `${formatCount(picture.nodes.length)} of the`;
  const runs = attack ? " The attack's runs are marked 1 and 2." : "";
  const caption = `${which} ${plural(picture.states, "state")}, each with its values of ${picture.observed.join(", ")}.${runs}`;
  return [graphBlock(withRuns(pictureGraph(picture), picture, []), caption)];
}

function inputBlocks(request: ReportRequest, model: Model, { scheduler, quantum }: Query): Block[] {
  const rows = model.variables.map(({ name, level, field, initial }) => [
    name,
    level,
    `${field.low}..${field.high}`,
    String(initial ?? "any"),
  ]);
  return [
    facts({
      Scheduler: scheduler === "round-robin" ? `${scheduler}, ${plural(quantum, "step")} a turn` : scheduler,
      Constants: spellAssignments(request.constants),
    }),
    table(["Variable", "Level", "Range", "Starts as"], rows),
  ];
}

export function report(request: ReportRequest, context: Context): ReportContent {
  const { text } = request;
  const { constants = {} } = request;
  const { model, warnings } = readModel(text, constants);
  const query = queryOf(request, model);
  const { scheduler, definition } = query;
  const attempt = attemptResult<PartialConfidentialityAnswer>(context, (own) =>
    check(text, { ...query, definitions: [definition], constants }, own),
  );
  const { value: answer, error } = attempt;
  if (error instanceof InputError) throw error;
  const verdict = answer?.results[0];
  const { title, meaning } = DEFINITIONS[definition];
  const violated = verdict?.violated.map((condition) => DEFINITIONS[condition].title).join(" and ");
  // The grid and the picture know only the constants that the text gives.
  const asWritten = (what: string, work: (context: Context) => Block[]): Block[] =>
    Object.keys(constants).length === 0
      ? detail(what, context, work)
      : [{ gap: `${what} left out: it needs the constants to be set in the model.` }];
  const results = [
    facts({ Definition: title, "Secure means": meaning, Verdict: verdictWord(verdict?.secure), Violated: violated }),
    ...gapFor("Not finished", error),
    ...asWritten("Table of all verdicts", (own) => gridBlocks(text, query, own)),
  ];
  const note =
    typeof verdict?.secure === "boolean" ? "exact: every reachable state was explored" : "a limit was reached";
  return {
    headline: [{ label: `${title} under ${scheduler}`, value: verdictWord(verdict?.secure), note }],
    sections: [
      { title: "Results", blocks: results },
      {
        title: "Attacks",
        blocks:
          verdict?.attacks.flatMap((attack) => attackBlocks(attack, attackSession(model, query, attack), text)) ?? [],
      },
      { title: "Diagram", blocks: asWritten("Diagram", (own) => diagram(text, query, verdict?.attack, own)) },
      { title: "Inputs", blocks: inputBlocks(request, model, query) },
    ],
    warnings: answer?.warnings ?? warnings,
    method: [
      facts({
        States: answer && formatCount(answer.stats.states),
        Check:
          "the runs from initial states with equal low values are compared, up to stuttering, on the whole state graph",
      }),
    ],
    limit: limitOf(attempt),
  };
}
