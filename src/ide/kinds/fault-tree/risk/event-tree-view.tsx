import { Plus } from "lucide-react";
import { type ReactNode, useContext, useEffect, useEffectEvent, useMemo, useState } from "react";
import {
  eventTreeDiagram,
  offeredHeading,
  partIdOfWay,
  SUM_LEGEND,
} from "../../../../models/fault-tree/drawing/index.ts";
import {
  addEventTree,
  addHeading,
  findElement,
  forkAt,
  removePart,
  renamePart,
} from "../../../../models/fault-tree/editing/index.ts";
import { elementsOfHeading, openHeadings, partOfId, sheetTitle } from "../../../../models/fault-tree/model/index.ts";
import { sequenceFigures } from "../../../../models/fault-tree/studies/index.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { Button } from "../../../controls/buttons.tsx";
import { Select } from "../../../controls/fields.tsx";
import { Picker, type Question } from "../../../controls/picker.tsx";
import { useSelection } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { momentOf, subjectOf, useSession } from "../session.ts";
import { RiskContext, SEQUENCES_PANEL } from "./state.ts";
import { useIsTimed } from "./timed.ts";
import { useOpenFaultTree, useSheet } from "./use-sheet.ts";

const NO_DIAGRAM = { nodes: [], edges: [], hasSums: false };

export default function EventTreeView(): ReactNode {
  const { draft, change, time, unit, whatIf } = useSession();
  const { sequences } = useContext(RiskContext);
  const { risk, sheets, sheet, part, sequence, remember, show } = useSheet();
  const [selection, setSelection] = useSelection();
  const [, setPanel] = useChosenTab("panel");
  const [question, ask] = useState<Question>();
  const openFaultTree = useOpenFaultTree();
  const isTimed = useIsTimed();
  const keepSheet = useEffectEvent(() => sheet && remember(sheet));
  // So that the same tree stays once nothing in it is selected.
  useEffect(() => (selection.length > 0 ? void keepSheet() : undefined), [selection]);

  const results = sequences?.answer?.results;
  const diagram = useMemo(() => {
    const chosen = partOfId(selection.at(-1));
    const marks = {
      figures: sequenceFigures(results ?? [], sheet?.initiator),
      chosen: chosen?.kind === "route" && chosen.tree === sheet?.tree.name ? chosen.route : undefined,
      offersForks: true,
    };
    return sheet ? eventTreeDiagram(risk, sheet, marks) : NO_DIAGRAM;
  }, [risk, sheet, results, selection]);

  /** Gates come first, as a heading is mostly a whole fault tree. */
  const askForElement = (title: string, pick: (element: string | undefined) => unknown, taken: string[] = []): void => {
    const offered = draft.elements
      .filter((one) => one.role !== "link" && !(one.role === "gate" && one.anonymous) && !taken.includes(one.name))
      .sort((a, b) => Number(a.role === "event") - Number(b.role === "event"));
    const options = offered.map(({ name, description }) => ({
      title: name,
      hint: description,
      pick: () => pick(name),
    }));
    ask({ title, options: [...options, { title: "A new event", pick: () => pick(undefined) }] });
  };
  const newTree = (): void =>
    askForElement("The first heading asks about", (element) => change((present) => addEventTree(present, element)));
  const route = part?.kind === "route" ? part.route : undefined;
  const tree = sheet?.tree.name ?? "";
  const headings = sheet?.tree.functionalEvents.map(({ name }) => name) ?? [];
  const newHeading = (): void =>
    askForElement(
      sequence ? `A heading that forks ${sequence} asks about` : "The new heading asks about",
      (element) => change((present) => addHeading(present, tree, element, sequence ? route : undefined)),
      sheet && headings.flatMap((name) => [name, ...elementsOfHeading(sheet.tree, name)]),
    );
  const fork = (heading: string): unknown => route && change((present) => forkAt(present, tree, route, heading));
  const [nextHeading] = sheet && route ? openHeadings(sheet.tree, route) : [];
  const asked = sheet && part?.kind === "heading" ? elementsOfHeading(sheet.tree, part.name) : [];
  const element = asked.find((name) => findElement(draft, name));
  const commands: Command[] = [
    { id: "heading", title: "Add a heading…", keys: ["H"], isDisabled: !sheet, run: newHeading },
    { id: "fork", title: "Fork this path", keys: ["F"], isDisabled: !nextHeading, run: () => fork(nextHeading) },
    {
      id: "open",
      title: "Open its fault tree",
      keys: ["Enter"],
      isDisabled: element === undefined,
      run: () => element && openFaultTree(element),
    },
    {
      id: "delete",
      title: "Delete",
      keys: ["Delete", "Backspace"],
      isDisabled: !part,
      run: () => part && change((present) => removePart(present, part)),
    },
    { id: "event-tree", title: "Add an event tree…", run: newTree },
  ];
  const select = (ids: string[]): void => {
    const id = ids.at(-1);
    const heading = id && offeredHeading(id);
    if (heading) return void fork(heading);
    const chosen = id && partIdOfWay(id);
    setSelection(chosen ? [chosen] : []);
    if (partOfId(chosen)?.kind === "route") setPanel(SEQUENCES_PANEL);
  };
  const rename = (id: string, name: string): void => {
    const renamed = partOfId(id);
    if (renamed) change((present) => renamePart(present, renamed, name));
  };
  const legend = [isTimed && results && `At ${momentOf(time, unit)}`, diagram.hasSums && SUM_LEGEND]
    .filter(Boolean)
    .join(". ");
  const toolbar = sheet && (
    <>
      {sheets.length > 1 && (
        <Select
          label="Event tree"
          hidesLabel
          value={String(sheets.indexOf(sheet))}
          options={sheets.map((one, place) => ({ value: String(place), label: sheetTitle(one) }))}
          onChange={(place) => show(sheets[Number(place)])}
        />
      )}
      <Button variant="quiet" icon={Plus} title="Add a heading (H)" onClick={newHeading}>
        Heading
      </Button>
      <Button variant="quiet" icon={Plus} title="Add an initiator with a tree of its own" onClick={newTree}>
        Event tree
      </Button>
    </>
  );
  return (
    <>
      <Canvas
        title="Event tree"
        subject={subjectOf([sheet && sheetTitle(sheet), legend].filter(Boolean).join(". "), { whatIf })}
        diagram={diagram}
        selection={selection}
        onSelect={select}
        isStale={sequences?.isStale}
        fitKey={`${sheet && sheets.indexOf(sheet)} ${headings.length}`}
        growsRight
        commands={commands}
        toolbar={toolbar}
        legend={legend || undefined}
        onRename={rename}
        emptyHint={
          <>
            <p>An event tree says what follows a disturbance, as each fault tree holds or fails.</p>
            <p>
              <Button variant="primary" icon={Plus} onClick={newTree}>
                Add an event tree
              </Button>
            </p>
          </>
        }
      />
      {question && <Picker question={question} onClose={() => ask(undefined)} />}
    </>
  );
}
