// The columns of the table of events that come from links, and not from the event.
import { isDecimal } from "../../../../core/format.ts";
import {
  type BasicEvent,
  defaultOf,
  isTie,
  spellTime,
  type TieKind,
  type TreeDraft,
} from "../../../../models/fault-tree/model/index.ts";
import type { GridColumn } from "../../../controls/grid.tsx";

export const TEST_INTERVAL = "test-interval";

const TITLES: Readonly<Record<TieKind, string>> = { insp: "Test", renew: "Renewal", crew: "Crew", ccf: "Common cause" };

/** Only for the kinds of link that the tree has. */
export function upkeepColumns(draft: TreeDraft): GridColumn<BasicEvent>[] {
  const ties = draft.elements.filter(isTie);
  const tiesOf = ({ name }: BasicEvent, kind: string): typeof ties =>
    ties.filter((tie) => tie.kind === kind && tie.inputs.includes(name));
  const members = Object.entries(TITLES)
    .filter(([kind]) => ties.some((tie) => tie.kind === kind))
    .map(
      ([kind, title]): GridColumn<BasicEvent> => ({
        id: `tie-${kind}`,
        title,
        hint: "Select the event to change this in its inspector.",
        width: 7,
        text: (event) =>
          tiesOf(event, kind)
            .map(({ name }) => name)
            .join(", "),
      }),
    );
  if (!ties.some(({ kind }) => kind !== "ccf")) return members;
  const unit = draft.about?.unit;
  const interval: GridColumn<BasicEvent> = {
    id: TEST_INTERVAL,
    title: "Tested every",
    hint: "The time from one test to the next. Without one, a fault is found at once.",
    width: 6.5,
    isNumeric: true,
    text: (event) =>
      tiesOf(event, "insp")
        .map(({ period }) => {
          if (!period) return "at random";
          const { text } =
            (period.expression.kind === "parameter" && defaultOf(draft, period.expression.name)) || period;
          return (unit && isDecimal(text) && spellTime(Number(text), unit)) || text;
        })
        .join(", "),
    isEditable: (event) => !event.house && event.lifetime.kind !== "probability" && tiesOf(event, "insp").length < 2,
  };
  return [interval, ...members];
}
