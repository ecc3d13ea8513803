import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { closestName } from "../../../../core/text/suggest.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import { errorAt } from "../culprit.ts";
import type { NameUse, TreeReading } from "../reading.ts";
import type { DraftElement } from "../tree.ts";
import { parametersOf } from "../values/evaluate.ts";
import { valuesOf } from "../values/map-values.ts";

/** A suggestion compares with every name, so only the first few messages get one. */
const MAX_SUGGESTIONS = 10;

interface Unknown {
  readonly name: string;
  readonly isParameter: boolean;
  /** Absent for the toplevel. */
  readonly owner?: DraftElement;
}

/** There is a top, which has an output, and every name and parameter that is used is defined. */
export function checkNames(reading: TreeReading, text: string): Diagnostic[] {
  const { top, elements, parameters } = reading.draft;
  const defined = new Set(elements.map((element) => element.name));
  const declared = new Set(parameters);
  const unknowns: Unknown[] = top === undefined || defined.has(top) ? [] : [{ name: top, isParameter: false }];
  for (const owner of elements) {
    for (const name of new Set(owner.role === "event" ? [] : owner.inputs)) {
      if (!defined.has(name)) unknowns.push({ name, isParameter: false, owner });
    }
    for (const name of new Set(valuesOf(owner).flatMap((value) => parametersOf(value.expression)))) {
      if (!declared.has(name)) unknowns.push({ name, isParameter: true, owner });
    }
  }
  const problems = unknowns.slice(0, MAX_DIAGNOSTICS).map((unknown, rank) => {
    const known = unknown.isParameter ? declared : defined;
    const meant = rank < MAX_SUGGESTIONS ? closestName(unknown.name, known) : undefined;
    return describeUnknown(unknown, meant, mentionOf(unknown, reading.names), text);
  });
  return [...checkTop(reading), ...problems];
}

function checkTop({ draft, names }: TreeReading): Diagnostic[] {
  if (draft.top === undefined) {
    const message = "there is no toplevel: say which element stands for the failure of the system";
    return [{ severity: "error", message, range: { start: 0, end: 0 } }];
  }
  const top = draft.elements.find((element) => element.name === draft.top);
  if (top?.role !== "link") return [];
  const range = mentionOf({ name: top.name, isParameter: false }, names)?.range ?? top.range;
  const message = `the toplevel "${top.name}" is a link (${top.kind}), and has no output; choose a gate or a basic event`;
  return [errorAt({ name: top.name, range }, message)];
}

function mentionOf({ name, isParameter, owner }: Unknown, names: readonly NameUse[]): NameUse | undefined {
  return names.find(
    (use) => use.name === name && use.owner === owner?.name && !use.isDefinition && !use.isParameter !== isParameter,
  );
}

function describeUnknown(
  unknown: Unknown,
  meant: string | undefined,
  use: NameUse | undefined,
  text: string,
): Diagnostic {
  const { name, isParameter, owner } = unknown;
  let message = owner
    ? `"${name}", an input of "${owner.name}", is not defined`
    : `the toplevel "${name}" is not defined`;
  if (isParameter) message = `the parameter "${name}" in "${owner?.name}" is not declared`;
  if (meant !== undefined) message += `; did you mean "${meant}"?${hiddenDifference(name + meant)}`;
  const range = use?.range ?? owner?.range ?? { start: 0, end: 0 };
  const problem: Diagnostic = { severity: "error", message, range, elements: owner ? [owner.name] : [] };
  const written = text.slice(range.start, range.end);
  if (meant === undefined || !use || !written.includes(name) || /["<&\\]/.test(meant)) return problem;
  const replacement = written === name && /[\s;]/.test(meant) ? `"${meant}"` : written.replace(name, () => meant);
  return { ...problem, fix: { title: `Change to "${meant}"`, edits: [{ range, text: replacement }] } };
}

/** Two names can look the same in a message. */
function hiddenDifference(names: string): string {
  if (/[\u00a0\u2007\u202f]/.test(names)) return " One of them has a no-break space";
  if (/\p{Cf}/u.test(names)) return " One of them has an invisible character";
  return /[\u2010-\u2015\u2212]/.test(names) ? " One of them has a typographic dash or a Unicode minus" : "";
}
