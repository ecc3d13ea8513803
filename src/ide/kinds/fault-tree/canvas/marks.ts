import type { Diagnostic } from "../../../../core/text/diagnostic.ts";
import type { NodeMark, TreeMarks } from "../../../../models/fault-tree/drawing/diagram.ts";
import { inputsOf } from "../../../../models/fault-tree/editing/elements.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model.ts";
import type { WhatIf } from "../../../../models/fault-tree/scenario.ts";
import { asSentence } from "../../../shell/messages.ts";
import type { Overlay } from "../session.ts";

/** The lit elements and the gates above them. A dependent counts as lying above its trigger. */
function litWays(draft: TreeDraft, lit: readonly string[]): Set<string> {
  const above = new Map<string, string[]>();
  const add = (name: string, others: readonly string[]): void =>
    void above.set(name, [...(above.get(name) ?? []), ...others]);
  for (const element of draft.elements) {
    const inputs = inputsOf(element);
    if (element.role === "gate") for (const input of inputs) add(input, [element.name]);
    if (element.role === "link" && element.kind.endsWith("dep")) add(inputs[0], [element.name, ...inputs.slice(1)]);
  }
  const reached = new Set(lit);
  for (const name of reached) for (const next of above.get(name) ?? []) reached.add(next);
  return reached;
}

export function overlayMarks(draft: TreeDraft, { title, shading, lit }: Overlay): TreeMarks {
  const [chosen, ways] = [new Set(lit), lit && litWays(draft, lit)];
  return {
    node: (name) => {
      const shade = shading?.get(name);
      const figure = shade && { ...shade, isResult: true, note: `${title}: ${shade.figure}.` };
      if (chosen.has(name)) return { figure: "in the cut", ...figure, tone: "danger" };
      return { ...figure, isFaded: ways !== undefined && !ways.has(name) };
    },
    edge: (gate, input) => (ways?.has(gate) && ways.has(input) ? "danger" : undefined),
  };
}

/** Adds the tags that hold in any mode: problems, assumptions, and which root is the top. */
export function withTags(
  marks: TreeMarks,
  diagnostics: readonly Diagnostic[],
  whatIf: WhatIf,
  top?: string,
): TreeMarks {
  const tags = new Map<string, NodeMark>();
  if (top !== undefined) tags.set(top, { badge: { text: "top", paint: "muted" } });
  for (const { severity, message, elements = [] } of diagnostics.toReversed()) {
    const isError = severity === "error";
    const tag: NodeMark = { badge: { text: "!", paint: isError ? "danger" : "warning" }, note: asSentence(message) };
    for (const name of elements) tags.set(name, isError ? { ...tag, tone: "danger" } : tag);
  }
  const assumed = { failed: whatIf.failed, perfect: whatIf.perfect, top: whatIf.top === undefined ? [] : [whatIf.top] };
  for (const [text, names] of Object.entries(assumed)) {
    for (const name of names) tags.set(name, { badge: { text: `if ${text}`, paint: "accent" } });
  }
  return {
    edge: marks.edge,
    node: (name) => {
      const [mark, tag] = [marks.node?.(name), tags.get(name)];
      return tag ? { ...mark, ...tag, note: [mark?.note, tag.note].filter(Boolean).join("\n") } : mark;
    },
  };
}
