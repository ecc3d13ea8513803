import { toJson } from "../../../core/answer.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { FaultTreeResult } from "../../../models/fault-tree/query/index.ts";
import { checkedMeasure, ENGINES } from "../../../models/fault-tree/query/index.ts";
import {
  compareRevisions,
  type DiffQuery,
  type Revision,
  readRevision,
  type TreeDiff,
} from "../../../models/fault-tree/studies/index.ts";
import { kindOfFile } from "../../../models/kinds.ts";
import type { Flags } from "../../flags.ts";
import { contextFromFlags, EXIT, runOnFile } from "../../run-on-file.ts";
import { clearProgress, formatTable, print, printDiagnostics } from "../../terminal.ts";
import { describeValue } from "./describe.ts";

export async function diffFiles(before: string, after: string, flags: Flags): Promise<number> {
  const start = performance.now();
  const context = contextFromFlags(flags);
  const query: DiffQuery = {
    measures: flags.texts("measure").map(checkedMeasure),
    times: flags.texts("time"),
    semantics: flags.choice("semantics", ["storm", "coral"]),
    engine: flags.choice("engine", ENGINES),
  };
  const revisions: Revision[] = [];
  for (const file of [before, after]) {
    const status = await runOnFile(file, (text) => {
      const kind = kindOfFile(file, text);
      if (kind.id !== "fault-tree") throw new InputError(`diff takes fault trees, and this is a ${kind.title}`);
      const revision = readRevision(text, query, context);
      clearProgress();
      printDiagnostics(revision.warnings, file, text);
      revisions.push(revision);
      return EXIT.answered;
    });
    if (status !== EXIT.answered) return status;
  }
  const diff = compareRevisions(revisions[0], revisions[1], query);
  printDiagnostics(diff.warnings, after, "");
  const stats = { seconds: (performance.now() - start) / 1000 };
  print(flags.has("json") ? toJson({ ...diff, stats }) : describeDiff(diff));
  return EXIT.answered;
}

function describeDiff({ changes, results, unit }: TreeDiff): string {
  const changeRows = changes.map(({ element, change, what, from }) => [
    element,
    change,
    what?.join(", ") ?? (from ? `from ${from}` : ""),
  ]);
  const resultRows = results.map(({ measure, time, element, old, new: present }) => [
    [
      measure,
      ...namesOf(present ?? old),
      ...(element === undefined ? [] : ["of", element]),
      ...(time === undefined ? [] : ["at", time]),
    ].join(" "),
    ...[old, present].map((side) =>
      side ? describeValue(side) + (side.time === undefined ? "" : ` at ${side.time}`) : "",
    ),
  ]);
  return [
    changes.length === 0 ? "no element has changed" : formatTable([["element", "change", "what"], ...changeRows]),
    ...(results.length === 0
      ? []
      : [formatTable([[unit ? `measure (in ${unit}s)` : "measure", "old", "new"], ...resultRows])]),
  ].join("\n\n");
}

function namesOf({ phase, initiator, sequence, consequence }: Partial<FaultTreeResult> = {}): string[] {
  return [phase, initiator, sequence ?? consequence].filter((name) => name !== undefined);
}
