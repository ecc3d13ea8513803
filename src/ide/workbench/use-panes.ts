import { useEffect, useState } from "react";
import { useDocument } from "../document/use-document.ts";
import { usePendingReveal } from "../editor/reveal.ts";
import { type Panes, usePresenter, useSettings } from "../services/settings.ts";
import { IS_EMBEDDED } from "../share/address.ts";

// More lines than anyone reads through a pane of ten.
const MAX_HELPFUL_LINES = 100;

/** XML and JSON are written for programs, and a long text is easier to find one's way in on the canvas. */
function isBulky(text: string): boolean {
  return /^\s*[<{]/.test(text) || text.split("\n", MAX_HELPFUL_LINES + 1).length > MAX_HELPFUL_LINES;
}

/** A text beside the canvas takes none of its height, and one that stands alone was asked for. */
function givenWay(panes: Panes): Panes {
  return panes === "stacked" ? "canvas" : panes;
}

interface PaneOptions {
  readonly isPlaying: boolean;
  readonly isTextFirst?: boolean;
}

/** Which of canvas and text are shown. The user's choice is kept apart for each occasion on which the text gives way. */
export function usePanes({ isPlaying, isTextFirst }: PaneOptions): [Panes, (panes: Panes) => void] {
  const model = useDocument();
  const settings = useSettings();
  const isPresenting = usePresenter((state) => state.hasLargeType);
  // Judged once, or the text would vanish under the hands of someone who pastes.
  const [opensBulky] = useState(() => isBulky(model.text));
  const [isCalledFor, setCalledFor] = useState(false);
  const hasPendingReveal = usePendingReveal(({ range }) => range !== undefined);

  const helpsLittle = !isTextFirst && (opensBulky || isPresenting || IS_EMBEDDED);
  const atRest = helpsLittle ? (settings.panesIfTextHelpsLittle ?? givenWay(settings.panes)) : settings.panes;
  const makesRoom = isPlaying && !isTextFirst;
  const chosen = makesRoom ? (settings.panesWithPlayer ?? givenWay(atRest)) : atRest;
  useEffect(() => {
    if (hasPendingReveal && chosen === "canvas") setCalledFor(true);
  }, [hasPendingReveal, chosen]);

  const choose = (panes: Panes): void => {
    setCalledFor(false);
    useSettings.setState({ [makesRoom ? "panesWithPlayer" : helpsLittle ? "panesIfTextHelpsLittle" : "panes"]: panes });
  };
  return [isCalledFor && chosen === "canvas" ? "stacked" : chosen, choose];
}
