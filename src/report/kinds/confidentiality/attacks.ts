import { diagramPicture } from "../../../core/drawing/diagram.ts";
import type { Attack, AttackRun } from "../../../models/confidentiality/attack.ts";
import { DEFINITIONS } from "../../../models/confidentiality/definitions.ts";
import { describeKnowledge, describeMoment } from "../../../models/confidentiality/knowledge.ts";
import { formatStore } from "../../../models/confidentiality/machine/system.ts";
import { runDiagram } from "../../../models/confidentiality/picture/run-diagram.ts";
import type { Session } from "../../../models/confidentiality/play/session.ts";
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

function knowledgeBlocks({ runs, index }: Attack): Block[] {
  const rows = runs.flatMap(({ knowledge, next }, side) =>
    knowledge.map((known) => [
      `Run ${side + 1}`,
      describeMoment(known, next === "end" ? index : undefined),
      describeKnowledge(known),
    ]),
  );
  return runs[0].knowledge[0].of > 1 ? [table(["Watching", "When", "Still possible"], rows)] : [];
}

const CAPTION =
  "The two runs, with time going down. A diamond branches on a high variable, and an arrow is a change that the attacker sees.";

export function attackBlocks(attack: Attack, session: Session, text: string): Block[] {
  const { condition, observed, common, runs, explanation } = attack;
  const shown = common.slice(-MAX_VALUES).map(tuple).join(", ");
  return [
    { heading: `Attack on ${DEFINITIONS[condition].title}` },
    { text: explanation },
    { picture: diagramPicture(runDiagram(session, { text })), caption: CAPTION },
    facts({ Watching: tuple(observed), "Both runs show": common.length > MAX_VALUES ? `…, ${shown}` : shown }),
    ...knowledgeBlocks(attack),
    ...runs.flatMap(runBlocks),
  ];
}
