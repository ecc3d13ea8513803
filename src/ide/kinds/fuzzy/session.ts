import { createContext, useMemo } from "react";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import type { FuzzyAnswer } from "../../../models/fuzzy/check.ts";
import { compile } from "../../../models/fuzzy/compile/compile.ts";
import { elementsOf } from "../../../models/fuzzy/editing/elements.ts";
import { clearPositions } from "../../../models/fuzzy/editing/graph-gestures.ts";
import type { FuzzyEngine } from "../../../models/fuzzy/engine.ts";
import type { FormulaPart, FuzzyModel } from "../../../models/fuzzy/model.ts";
import { FUZZY_VIEW } from "../../../models/fuzzy/settings.ts";
import type { Verdict } from "../../../models/fuzzy/verdict.ts";
import { type Focus, settleFocus } from "../../../models/fuzzy/views/focus.ts";
import type { Drawing } from "../../../models/fuzzy/views/graphs.ts";
import { useLastDefined, useText, useView } from "../../document/use-document.ts";
import { useProvided } from "../../document/use-provided.ts";
import { useTask, type Work } from "../../tasks/use-task.ts";

/** What every part of the fuzzy screen shares. */
export interface FuzzySession {
  /** Of the last text without syntax errors. */
  readonly drawing: Drawing;
  /** The last model without errors, and its text. */
  readonly checked?: { readonly model: FuzzyModel; readonly text: string };
  /** The input of every analysis. It is undefined while the text has errors. */
  readonly source?: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Those of the diagnostics that come from the engine. */
  readonly findings: readonly Diagnostic[];
  readonly work: Work<FuzzyAnswer>;
  readonly verdictOf: (property: string) => { readonly verdict?: Verdict; readonly isStale: boolean };
  readonly focus?: Focus & { readonly part: FormulaPart };
  readonly setFocus: (focus: Focus) => void;
  readonly engine: FuzzyEngine;
  readonly setEngine: (engine: FuzzyEngine) => void;
}

export const SessionContext = createContext<FuzzySession | undefined>(undefined);

export function useSession(): FuzzySession {
  return useProvided(SessionContext);
}

function draw(text: string): Drawing {
  const compilation = compile(text);
  return { text, compilation, elements: elementsOf(compilation.declarations) };
}

/** A model without a node lacks its start and maybe its precision, which is no error yet. */
function isUnbegun({ compilation, elements }: Drawing): boolean {
  const { hasSyntaxErrors, declarations, diagnostics } = compilation;
  if (hasSyntaxErrors || elements.places.size > 0) return false;
  return declarations.length === 0 || diagnostics.every(({ code }) => code === "no-initial-state");
}

/** What only an engine can find. It read a text without positions, so its ranges do not apply. */
function findingsOf({ compilation, elements }: Drawing, answer?: FuzzyAnswer, error?: Error): Diagnostic[] {
  if (error instanceof InputError) return [{ ...error.diagnostics[0], range: compilation.model?.initials[0].range }];
  return (answer?.warnings ?? []).flatMap((warning) => {
    if (warning.elements) return [{ ...warning, range: elements.places.get(warning.elements[0])?.place.name }];
    return warning.range ? [] : [warning];
  });
}

export function useFuzzySession(): FuzzySession {
  const { text, isBehind } = useText();
  const latest = useMemo(() => draw(text), [text]);
  const { model, hasSyntaxErrors } = latest.compilation;
  const drawing = useLastDefined(hasSyntaxErrors ? undefined : latest) ?? latest;
  const checked = useLastDefined(useMemo(() => model && { model, text }, [model, text]));
  // Without the positions, so that moving a node starts no new analysis.
  const source = useMemo(
    () => (model && !isBehind ? applyEdits(text, clearPositions(text)) : undefined),
    [model, isBehind, text],
  );
  const [engine, setEngine] = useView(FUZZY_VIEW, "engine");
  const [wanted, setFocus] = useView(FUZZY_VIEW, "focus");
  const focus = useMemo(() => checked && settleFocus(checked.model, wanted), [checked, wanted]);

  const work = useTask("fuzzy/check", source === undefined ? undefined : { text: source, engine });
  const answer = work.isStale ? undefined : work.output;
  const findings = useMemo(() => findingsOf(latest, answer, work.error), [latest, answer, work.error]);
  const diagnostics = useMemo(
    () => (isUnbegun(latest) ? [] : [...latest.compilation.diagnostics, ...findings]),
    [latest, findings],
  );
  const verdictOf: FuzzySession["verdictOf"] = (property) => {
    const within = (given?: FuzzyAnswer): Verdict | undefined =>
      given?.results.find((result) => result.property === property);
    const current = within(answer ?? work.partial);
    return { verdict: current ?? within(work.output), isStale: current === undefined };
  };
  return { drawing, checked, source, diagnostics, findings, work, verdictOf, focus, setFocus, engine, setEngine };
}
