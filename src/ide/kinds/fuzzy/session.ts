import { createContext, useMemo } from "react";
import * as z from "zod/mini";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import type { FuzzyAnswer } from "../../../models/fuzzy/check.ts";
import { compile } from "../../../models/fuzzy/compile/compile.ts";
import { elementsOf } from "../../../models/fuzzy/editing/elements.ts";
import type { FuzzyEngine } from "../../../models/fuzzy/engine.ts";
import type { FormulaPart, FuzzyModel } from "../../../models/fuzzy/model.ts";
import { FOCUS } from "../../../models/fuzzy/settings.ts";
import { declarationsOf } from "../../../models/fuzzy/syntax/tree.ts";
import type { Verdict } from "../../../models/fuzzy/verdict.ts";
import { type Focus, settleFocus } from "../../../models/fuzzy/views/focus.ts";
import type { Drawing } from "../../../models/fuzzy/views/graphs.ts";
import { useLastDefined, useText, useViewState } from "../../document/use-document.ts";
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

const ENGINE = z.enum(["auto", "symbolic", "explicit"]);
const NO_FOCUS: Focus = { property: "", path: [] };

function draw(text: string): Drawing {
  const compilation = compile(text);
  return { text, compilation, elements: elementsOf(compilation.declarations) };
}

/** So that moving a node starts no new analysis. */
function withoutPositions({ text, compilation }: Drawing): string {
  const places = declarationsOf(compilation.declarations, "location", "state").flatMap(({ items }) => items);
  return applyEdits(
    text,
    places.flatMap(({ name, at }) => (at ? [{ range: { start: name.end, end: at.range.end }, text: "" }] : [])),
  );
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
  const source = useMemo(() => (model && !isBehind ? withoutPositions(latest) : undefined), [model, isBehind, latest]);
  const [engine, setEngine] = useViewState<FuzzyEngine>("engine", ENGINE, "auto");
  const [wanted, setFocus] = useViewState("focus", FOCUS, NO_FOCUS);
  const focus = useMemo(() => checked && settleFocus(checked.model, wanted), [checked, wanted]);

  const work = useTask("fuzzy/check", source === undefined ? undefined : { text: source, engine });
  const answer = work.isStale ? undefined : work.output;
  const findings = useMemo(() => findingsOf(latest, answer, work.error), [latest, answer, work.error]);
  const diagnostics = useMemo(
    () => (latest.text.trim() === "" ? [] : [...latest.compilation.diagnostics, ...findings]),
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
