import type { Context } from "../../../core/runtime/context.ts";
import type { Pages } from "../../../models/fault-tree/drawing/index.ts";
import { type DraftElement, formatTime, isTimeless } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeAnswer } from "../../../models/fault-tree/query/index.ts";
import type { Attempt } from "../../attempt.ts";
import type { Block, Section } from "../../content.ts";
import type { Question } from "./question.ts";
import type { Finding } from "./results.ts";

/** What every section may draw on. */
export interface Analysis extends Question {
  /** The main results. */
  readonly findings: readonly Finding[];
  /** Absent unless the model has event trees. */
  readonly sequences?: Attempt<FaultTreeAnswer>;
  /** As written, by name. */
  readonly elements: ReadonlyMap<string, DraftElement>;
  readonly pages: Pages;
}

/** A section, and what it has to say in the summary. One without blocks is left out. */
export type Chapter = (analysis: Analysis, context: Context) => Section & { readonly summary?: readonly Block[] };

/** " by time 2", " by 8 hours", or nothing where time does not matter. */
export function timePhrase({ tree, time }: Question, preposition: "at" | "by"): string {
  const unit = tree.about?.unit;
  return isTimeless(tree) ? "" : ` ${preposition} ${unit ? "" : "time "}${formatTime(time, unit, 6)}`;
}

export function descriptionOf({ elements }: Analysis, name: string): string {
  return elements.get(name)?.description ?? "";
}
