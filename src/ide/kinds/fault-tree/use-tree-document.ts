import { useCallback, useContext, useEffect, useMemo, useState } from "react";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { asProblem } from "../../../core/source/problem.ts";
import { findLayoutComment } from "../../../core/text/layout-comment.ts";
import {
  type Folding,
  type TreePicture,
  type TreeTraits,
  type TreeView,
  viewTree,
} from "../../../models/fault-tree/drawing/index.ts";
import { applyGesture } from "../../../models/fault-tree/editing/index.ts";
import { type FormatId, formatOfText, isFormatLoaded, loadFormat } from "../../../models/fault-tree/formats/index.ts";
import type { Semantics, TreeDraft } from "../../../models/fault-tree/model/index.ts";
import {
  applicableWhatIf,
  curveTimesFor,
  hasRestoringFormulas,
  TREE_VIEW,
} from "../../../models/fault-tree/studies/index.ts";
import {
  LARGE_TEXT,
  notifyUndoable,
  OpenAnotherContext,
  useDocument,
  useGesture,
  useLastDefined,
  usePreviewText,
  useSelection,
  useText,
  useView,
} from "../../document/use-document.ts";
import { asSentence } from "../../services/messages.ts";
import { useStable } from "../../tasks/use-stable.ts";
import { useTask } from "../../tasks/use-task.ts";
import { offerGalileo } from "./go-on-in-galileo.ts";
import { viewChangeOf } from "./renamed-view.ts";
import type { Overlay, TreeSession } from "./session.ts";
import { useAbout } from "./use-about.ts";
import { useParameters } from "./use-parameters.ts";

const NOTHING: never[] = [];
const EMPTY_DRAFT: TreeDraft = { elements: [], parameters: [] };
const EMPTY_PICTURE: TreePicture = { draft: EMPTY_DRAFT, isLarge: false };
const NO_TRAITS: TreeTraits = {
  isStatic: false,
  isTimeless: false,
  hasRepair: false,
  isMaintained: false,
  isKeptInService: false,
};

export interface TreeDocumentState {
  readonly session: Omit<TreeSession, "play">;
  readonly picture: TreePicture;
  readonly diagnostics: readonly Diagnostic[];
  readonly folding: Folding;
  readonly setFolding: (folding: Folding) => void;
  readonly overlay?: Overlay;
  /** A large text is still being read. */
  readonly isReading: boolean;
}

/** So that moving a node starts no new analysis. */
function withoutLayout(text: string): string {
  const comment = findLayoutComment(text);
  return (comment ? text.slice(0, comment.start) + text.slice(comment.end) : text).trimEnd();
}

/** XML and JSON need code that the first visit does not load. */
function useFormatOf(text: string): { isLoaded: boolean; error?: Error } {
  const { id } = formatOfText(text);
  const [outcome, setOutcome] = useState<{ id: FormatId; error?: Error }>();
  const isLoaded = isFormatLoaded(id);
  useEffect(() => {
    if (!isLoaded)
      loadFormat(id).then(
        () => setOutcome({ id }),
        (error) => setOutcome({ id, error }),
      );
  }, [id, isLoaded]);
  return { isLoaded, error: outcome?.id === id ? outcome.error : undefined };
}

/** A small text is read as it is typed, and a large one by a worker. */
function useTreeView(
  text: string,
  semantics: Semantics,
  folding: Folding,
): { view?: TreeView; text?: string; error?: Error } {
  const isLarge = text.length > LARGE_TEXT;
  const { isLoaded, error: loadError } = useFormatOf(text);
  const direct = useMemo(
    () => (isLarge || !isLoaded ? undefined : viewTree({ text, semantics, folding })),
    [isLarge, isLoaded, text, semantics, folding],
  );
  const { output, isStale, error } = useTask("tree-view/read", isLarge ? { text, semantics, folding } : undefined);
  const view = direct ?? (isLoaded ? output : undefined);
  const readText = useLastDefined(direct || (isLoaded && !isStale) ? `${semantics} ${text}` : undefined);
  return { view, error: loadError ?? error, text: readText === `${semantics} ${text}` ? text : undefined };
}

/** The text as a tree, and the query that goes with it. */
export function useTreeDocument(): TreeDocumentState {
  const { text, isBehind } = useText();
  const [semantics, setSemantics] = useView(TREE_VIEW, "semantics");
  const [folding, setFolding] = useView(TREE_VIEW, "folding");
  const { view, text: readText, error } = useTreeView(text, semantics, folding);
  const picture = useLastDefined(view?.picture) ?? EMPTY_PICTURE;
  const { draft } = picture;
  const traits = useStable(useLastDefined(view?.traits) ?? NO_TRAITS);
  const format = view?.format ?? "galileo";
  const [isLog, setLog] = useView(TREE_VIEW, "log");
  const [assumed, setWhatIf] = useView(TREE_VIEW, "whatIf");
  const [overlay, setOverlay] = useState<Overlay>();
  const [, setSelection] = useSelection();

  const whatIf = useStable(applicableWhatIf(draft, assumed));
  const previewText = usePreviewText();
  const analysed = useMemo(
    () => (readText === undefined ? undefined : withoutLayout(previewText ?? readText)),
    [readText, previewText],
  );
  const isReady = analysed !== undefined && view?.traits !== undefined && !isBehind;
  const topMeasure = useMemo(
    (): TreeSession["topMeasure"] => (hasRestoringFormulas(draft) ? "unavailability" : "unreliability"),
    [draft],
  );

  const model = useDocument();
  const gesture = useGesture();
  const openAnother = useContext(OpenAnotherContext);
  const change = useCallback<TreeSession["change"]>(
    (treeGesture, options) => {
      let obstacle: string | undefined;
      const isDone = gesture((current) => {
        try {
          const { edits, selection, notes, fates } = applyGesture(current, treeGesture, semantics);
          // Made here, as what the view has to follow is known only with the edits.
          model.edit(edits, { ...options, view: options?.view ?? viewChangeOf({ elements: fates }, selection) });
          if (model.text === current && selection) setSelection([...selection]);
          if (model.text !== current && notes.length > 0) notifyUndoable(model, notes.map(asSentence).join(" "));
          return [];
        } catch (error) {
          if (error instanceof InputError && error.code === "wrong-format" && formatOfText(current).id !== "galileo")
            obstacle = error.diagnostics[0].message;
          throw error;
        }
      });
      if (obstacle && openAnother) offerGalileo(model, treeGesture, semantics, obstacle, openAnother);
      return isDone;
    },
    [gesture, model, openAnother, semantics, setSelection],
  );
  const parameters = useParameters(draft, change);
  const about = useAbout(draft, format, change);
  const { time } = about;
  const curve = useStable(useMemo(() => curveTimesFor(draft, time, isLog), [draft, time, isLog]));
  const scenario = useStable(
    isReady ? { text: analysed, semantics, constants: parameters.constants, whatIf } : undefined,
  );
  const diagnostics = useMemo(
    (): readonly Diagnostic[] =>
      error ? [{ severity: "error", ...asProblem(error) }] : (view?.diagnostics ?? NOTHING),
    [error, view],
  );
  const query = {
    ...about,
    curveTimes: curve.times,
    isCurveCropped: curve.isCropped,
    topMeasure,
    isLog,
    setLog,
    semantics,
    setSemantics,
    ...parameters,
    whatIf,
    setWhatIf,
  };
  const session = { draft, format, traits, scenario, change, setOverlay, ...query };
  return useStable({
    session,
    picture,
    diagnostics,
    folding,
    setFolding,
    overlay,
    isReading: readText === undefined && !error,
  });
}
