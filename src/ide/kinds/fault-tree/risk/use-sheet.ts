import { useMemo } from "react";
import * as z from "zod/mini";
import { viewEntry } from "../../../../core/view-state.ts";
import { routeTo } from "../../../../models/fault-tree/drawing/index.ts";
import {
  type EventTreePart,
  endAt,
  NO_RISK,
  partId,
  partOfId,
  type RiskModel,
  type Sheet,
  sheetsOf,
} from "../../../../models/fault-tree/model/index.ts";
import { useSelection, useView } from "../../../document/use-document.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import { EVENT_TREE_VIEW } from "./state.ts";

const SHOWN = { eventTree: viewEntry(z.object({ initiator: z.optional(z.string()), tree: z.string() }), { tree: "" }) };

export interface SheetState {
  readonly risk: RiskModel;
  readonly sheets: readonly Sheet[];
  /** The one on the canvas: that of the selection, or else the one last chosen. */
  readonly sheet?: Sheet;
  readonly part?: EventTreePart;
  /** The sequence that the selected path ends in. */
  readonly sequence?: string;
  readonly remember: (sheet: Sheet) => void;
  readonly show: (sheet: Sheet, part?: EventTreePart) => void;
  readonly showSequence: (initiator: string | undefined, sequence: string) => void;
}

export function useSheet(): SheetState {
  const risk = useSession().draft.risk ?? NO_RISK;
  const [selection, setSelection] = useSelection();
  const [shown, setShown] = useView(SHOWN, "eventTree");
  const [, setView] = useChosenTab("view");
  const sheets = useMemo(() => sheetsOf(risk), [risk]);
  const part = partOfId(selection.at(-1));
  const fitting = sheets.filter(({ tree, initiator }) =>
    part?.kind === "initiator" ? initiator === part.name : tree.name === part?.tree,
  );
  const among = fitting.length > 0 ? fitting : sheets;
  const ofInitiator = among.filter(({ initiator }) => initiator === shown.initiator);
  const sheet =
    [...ofInitiator, ...among].find(({ tree }) => tree.name === shown.tree) ?? ofInitiator.at(0) ?? among.at(0);
  const end =
    sheet && part?.kind === "route" && part.tree === sheet.tree.name ? endAt(sheet.tree, part.route) : undefined;
  const remember = ({ tree, initiator }: Sheet): void => {
    if (tree.name !== shown.tree || initiator !== shown.initiator) setShown({ tree: tree.name, initiator });
  };
  const show = (wanted: Sheet, chosen?: EventTreePart): void => {
    remember(wanted);
    setSelection(chosen ? [partId(chosen)] : []);
    setView(EVENT_TREE_VIEW);
  };
  const showSequence = (initiator: string | undefined, sequence: string): void => {
    const own = sheets.find((one) => one.initiator === initiator && routeTo(one.tree, sequence));
    if (own) show(own, { kind: "route", tree: own.tree.name, route: routeTo(own.tree, sequence) ?? [] });
  };
  return {
    risk,
    sheets,
    sheet,
    part,
    sequence: end?.kind === "sequence" ? end.name : undefined,
    remember,
    show,
    showSequence,
  };
}

/** Goes from a heading to its gate or event. */
export function useOpenFaultTree(): (element: string) => void {
  const [, setSelection] = useSelection();
  const [, setView] = useChosenTab("view");
  return (element) => {
    setSelection([element]);
    setView("tree");
  };
}
