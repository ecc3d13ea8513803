import { formatSeconds, plural } from "../../../core/format.ts";
import type { Attack, AttackRun } from "../../../models/confidentiality/attack.ts";
import type { PartialConfidentialityAnswer } from "../../../models/confidentiality/check.ts";
import { describeKnowledge, describeMoment } from "../../../models/confidentiality/knowledge.ts";
import { formatStore, type Step, type Store } from "../../../models/confidentiality/machine/system.ts";
import { formatTable } from "../../terminal.ts";

/** Of a longer list, only both ends are shown. */
const MOST_SHOWN = 24;

export function describeAnswer({ results, stats }: PartialConfidentialityAnswer): string {
  const rows = results.map((result) => {
    const word = result.secure === null ? "undecided" : result.secure ? "secure" : "insecure";
    const notes = [
      result.definition === "ssod" && result.violated.length > 0 ? `violates ${result.violated.join(" and ")}` : "",
      "undecided" in result && result.definition === "ssod" ? `${result.undecided.join(" and ")} not decided` : "",
    ];
    return [result.definition, result.scheduler, word, notes.filter(Boolean).join("; ")];
  });
  const attacks = new Set(results.flatMap((result) => result.attacks));
  return [
    formatTable([["definition", "scheduler", "verdict"], ...rows]),
    ...[...attacks].map(describeAttack),
    `${plural(stats.states, "state")} in ${formatSeconds(stats.seconds)}`,
  ].join("\n\n");
}

function describeAttack({ condition, observed, common, runs, explanation }: Attack): string {
  const tuple = (values: readonly (number | string)[]): string =>
    values.length === 1 ? String(values[0]) : `(${values.join(", ")})`;
  const describeRun = (run: AttackRun, side: number): string[] => [
    `  run ${side + 1} starts ${run.state === undefined ? "with" : `in ${run.state} with`} ${formatStore(run.initial)}`,
    ...stepLines(run.initial, run.steps),
    ...(run.loop?.length
      ? ["    and repeats for ever:", ...stepLines(run.steps.at(-1)?.store ?? run.initial, run.loop)]
      : []),
    `    ${run.next === "end" ? "and shows nothing more" : `and shows ${tuple(run.next)}`}`,
    ...knowledgeLines(run, common.length),
  ];
  return [
    `Attack on ${condition}, watching ${tuple(observed)}`,
    `  both runs show ${abridged(common.map(tuple), "...").join(", ")}`,
    ...runs.flatMap(describeRun),
    `  ${explanation}`,
  ].join("\n");
}

function knowledgeLines({ knowledge, next }: AttackRun, index: number): string[] {
  if (knowledge[0].of === 1) return [];
  if (knowledge.length === 1) return [`    which rules nothing out, ${describeKnowledge(knowledge[0])}`];
  const endsAt = next === "end" ? index : undefined;
  const lines = knowledge.slice(1).map((known) => `    ${describeMoment(known, endsAt)}, ${describeKnowledge(known)}`);
  return [...abridged(lines, "    ...")];
}

function stepLines(initial: Store, steps: readonly Step[]): string[] {
  const rows = steps.map(({ thread, line, store, state }, i) => {
    const before = steps[i - 1]?.store ?? initial;
    const changed = Object.keys(store).filter((name) => store[name] !== before[name]);
    return [
      "  ",
      state === undefined ? `thread ${thread}` : `to ${state}`,
      `line ${line}`,
      formatStore(store, changed),
    ];
  });
  return rows.length === 0 ? [] : formatTable(abridged(rows, ["  ", "..."])).split("\n");
}

function abridged<Item>(items: readonly Item[], gap: Item): readonly Item[] {
  return items.length <= MOST_SHOWN ? items : [...items.slice(0, MOST_SHOWN / 2), gap, ...items.slice(-MOST_SHOWN / 2)];
}
