import type { Attack, AttackRun } from "../../../models/confidentiality/attack.ts";
import { DEFINITIONS } from "../../../models/confidentiality/definitions.ts";
import { formatStore } from "../../../models/confidentiality/machine/system.ts";
import { type Block, facts, table } from "../../content.ts";

const MAX_VALUES = 40;

function tuple(values: readonly (number | string)[]): string {
  return values.length === 1 ? String(values[0]) : `(${values.join(", ")})`;
}

function runBlocks({ initial, state, steps, loop, next }: AttackRun, side: number): Block[] {
  const all = [...steps, ...(loop ?? [])];
  const rows = all.map(({ thread, line, store, state: to }, i) => {
    const before = all[i - 1]?.store ?? initial;
    const changed = Object.keys(store).filter((name) => store[name] !== before[name]);
    return [
      String(i + 1),
      to === undefined ? `thread ${thread}` : `to ${to}`,
      String(line),
      formatStore(store, changed),
    ];
  });
  const start = `Run ${side + 1} starts ${state === undefined ? "" : `in ${state} `}with ${formatStore(initial)}`;
  const end = next === "end" ? "shows nothing more" : `goes on to show ${tuple(next)}`;
  const repeats = loop?.length ? ` From step ${steps.length + 1} on it repeats for ever.` : "";
  return [{ text: `${start}, and ${end}.${repeats}` }, table(["#Step", "Move", "#Line", "Changes"], rows)];
}

export function attackBlocks({ condition, observed, common, runs, explanation }: Attack): Block[] {
  const shown = common.slice(-MAX_VALUES).map(tuple).join(", ");
  return [
    { heading: `Attack on ${DEFINITIONS[condition].title}` },
    { text: explanation },
    facts({ Watching: tuple(observed), "Both runs show": common.length > MAX_VALUES ? `…, ${shown}` : shown }),
    ...runs.flatMap(runBlocks),
  ];
}
