import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { litWays, type NodeMark, reachOf, type TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { WhatIf } from "../../../../models/fault-tree/transform/index.ts";
import { asSentence } from "../../../services/messages.ts";
import type { Overlay } from "../session.ts";

export function overlayMarks(draft: TreeDraft, { title, shading, lit, tags }: Overlay): TreeMarks {
  const [chosen, ways] = [new Set(lit), lit && litWays(draft, lit)];
  // A tag may be on another page, or under a collapsed gate.
  const overTags = tags && reachOf(draft, [...tags.keys()]);
  return {
    node: (name) => {
      const tag = tags?.get(name);
      if (tag)
        return { figure: tag.figure, note: tag.note, tone: "accent", badge: { text: tag.text, paint: "accent" } };
      if (overTags?.has(name)) return { figure: "changes below", shortFigure: "below" };
      const shade = shading?.get(name);
      const figure = shade && { ...shade, isResult: true, note: `${title}: ${shade.figure}.` };
      if (chosen.has(name)) return { figure: "in the cut", ...figure, tone: "danger" };
      return { ...figure, isFaded: ways !== undefined && !ways.has(name) };
    },
    edge: (gate, input) => (ways?.has(gate) && ways.has(input) ? "danger" : undefined),
  };
}

/** Tags the elements, over whatever they show. */
export function withBadge(marks: TreeMarks, names: readonly string[] | undefined, text: string): TreeMarks {
  const tagged = new Set(names);
  if (tagged.size === 0) return marks;
  return {
    edge: marks.edge,
    node: (name) =>
      tagged.has(name) ? { ...marks.node?.(name), badge: { text, paint: "accent" } } : marks.node?.(name),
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
  for (const { severity, elements = [], ...problem } of diagnostics.toReversed()) {
    const isError = severity === "error";
    const tag: NodeMark = {
      badge: { text: "!", paint: isError ? "danger" : "warning" },
      note: asSentence(plainly(problem)),
    };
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
