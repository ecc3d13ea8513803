// The changes since another revision, in words, and how to ask that revision for its numbers.
import { readTreeDocument } from "../formats/index.ts";
import { elementTitle } from "../model/kinds.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { secondsIn } from "../model/units.ts";
import { prepareTree } from "../transform/prepare.ts";
import type { Scenario } from "../transform/scenario.ts";
import { spellOut } from "../transform/subsystems.ts";
import { NO_WHAT_IF } from "../transform/what-if.ts";
import { compareRevisions, type Revision } from "./diff.ts";
import type { ElementChange } from "./element-changes.ts";
import { eventColumn } from "./event-columns.ts";
import { cellChanges } from "./paste-rows.ts";
import { parameterValues } from "./settings.ts";

export interface ChangeRow extends ElementChange {
  readonly description?: string;
  /** Such as "Rate: 120 FIT → 80 FIT". */
  readonly details: readonly string[];
  /** Of a removed element: the gates that had it, by their present names. */
  readonly users: readonly string[];
}

export interface Review {
  readonly rows: readonly ChangeRow[];
  readonly warnings: readonly string[];
  readonly earlier: Scenario;
  /** The present unit of time, in that of the earlier revision. */
  readonly timeFactor: number;
}

const inputsOf = (element: DraftElement): readonly string[] => (element.role === "event" ? [] : element.inputs);
const step = (title: string, before = "", after = ""): string => `${title}: ${before || "none"} → ${after || "none"}`;

export function reviewAgainst(text: string, present: Scenario): Review {
  const { semantics } = present;
  const revisionOf = (source: string): Revision => ({
    tree: prepareTree(source, { semantics }).checked,
    results: [],
    warnings: [],
  });
  const { changes, warnings } = compareRevisions(revisionOf(text), revisionOf(present.text), { semantics });
  const [from, to] = [text, present.text].map((source): TreeDraft => spellOut(readTreeDocument(source).draft).draft);
  const [olds, news] = [from, to].map(({ elements }) => new Map(elements.map((one) => [one.name, one])));
  const renamed = new Map(changes.map(({ from: old, element }) => [old ?? element, element]));
  const newName = (name: string): string => renamed.get(name) ?? name;
  const users = new Map<string, string[]>(changes.map(({ element }) => [element, []]));
  for (const user of from.elements) for (const input of inputsOf(user)) users.get(input)?.push(newName(user.name));

  const detailsOf = ({ element, from: oldName, what = [] }: ElementChange): readonly string[] => {
    if (oldName !== undefined) return [`Was ${oldName}`];
    const [old, now] = [olds.get(element), news.get(element)];
    if (!old || !now) return what;
    const [had, has] = [new Set(inputsOf(old).map(newName)), new Set(inputsOf(now))];
    const inputs = [
      ...[...has].filter((one) => !had.has(one)).map((one) => `+ ${one}`),
      ...[...had].filter((one) => !has.has(one)).map((one) => `− ${one}`),
    ];
    const details =
      old.role === "event" && now.role === "event"
        ? cellChanges(old, now, from, to).map(({ column, before, after }) =>
            step(eventColumn(column).title, before, after),
          )
        : [
            ...(what.includes("kind") ? [step("Kind", elementTitle(old), elementTitle(now))] : []),
            ...(what.includes("inputs") ? [`Inputs: ${inputs.join(", ") || "rearranged"}`] : []),
            ...(old.description === now.description ? [] : [step("Description", old.description, now.description)]),
            ...(what.includes("keys") ? ["Its numbers differ"] : []),
          ];
    const valuesDiffer = what.includes("lifetime") || what.includes("keys");
    return details.length > 0
      ? details
      : [valuesDiffer ? "A parameter or its formula differs" : `Its ${what.join(", ")} differs`];
  };
  const [oldUnit, unit] = [from.about?.unit, to.about?.unit];
  return {
    rows: changes.map((change) => ({
      ...change,
      description: (news.get(change.element) ?? olds.get(change.element))?.description,
      details: detailsOf(change),
      users: change.change === "removed" ? (users.get(change.element) ?? []) : [],
    })),
    warnings: warnings.map(({ message }) => message),
    earlier: {
      text,
      semantics,
      constants: parameterValues(from, Object.entries(present.constants)),
      whatIf: NO_WHAT_IF,
    },
    timeFactor: oldUnit && unit ? secondsIn(unit) / secondsIn(oldUnit) : 1,
  };
}
