import { formatNumber, plural, withoutNoise } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { layOutTree, type NodeMark, treeDiagram } from "../../../models/fault-tree/drawing/index.ts";
import { nodeProbabilities } from "../../../models/fault-tree/engines/index.ts";
import { elementRule, isTimeless } from "../../../models/fault-tree/model/index.ts";
import { resultText, spanOf } from "../../../models/fault-tree/query/index.ts";
import { withWarnings } from "../../../models/fault-tree/transform/index.ts";
import { attemptDetail, limitOf } from "../../attempt.ts";
import { type Block, facts, type ReportContent, spellAssignments, table } from "../../content.ts";
import { diagramBlock } from "../../pictures.ts";
import type { ReportRequest } from "../../request.ts";
import { causeBlocks } from "./causes.ts";
import { type Question, questionOf } from "./question.ts";
import { type Finding, figuresOf, findResults, resultBlocks } from "./results.ts";

function probabilityMarks({ tree, query, time }: Question, context: Context): Map<string, NodeMark> {
  const nodes = attemptDetail(context, (own) => nodeProbabilities(tree, { ...query, times: [time] }, own)).value ?? [];
  const highs = nodes.map((node) => spanOf(node)?.[1] ?? 0);
  const hottest = highs.reduce((most, high) => (high < 1 ? Math.max(most, high) : most), 0) || 1;
  return new Map(
    nodes.map((node, i) => {
      const figure = resultText(node, node.value === undefined ? 2 : 3)?.text.replace(" to ", "–");
      return [node.element, { figure, heat: Math.min(1, highs[i] / hottest) }];
    }),
  );
}

function diagram(question: Question, context: Context): Block {
  const { draft, positions } = question.source;
  const layout = layOutTree(draft, positions, question.view.folding);
  const marks = question.open.length > 0 ? new Map<string, NodeMark>() : probabilityMarks(question, context);
  const when = isTimeless(question.tree) ? "" : ` at time ${formatNumber(question.time, 6)}`;
  const caption = [
    marks.size > 0 ? `Each node shows its probability of being failed${when}.` : "The fault tree.",
    layout.nodes.some(({ hidden }) => hidden) ? " Some subtrees are folded." : "",
  ];
  const draw = (): ReturnType<typeof treeDiagram> => treeDiagram(draft, layout, { node: (name) => marks.get(name) });
  return diagramBlock(layout.nodes.length, draw, caption.join(""));
}

function assumptionsOf({ whatIf: { top, failed, perfect } }: Question): string {
  return [
    ...(top === undefined ? [] : [`${top} is the top`]),
    ...failed.map((name) => `${name} has failed from the start`),
    ...perfect.map((name) => `${name} never fails by itself`),
  ].join("; ");
}

function inputBlocks(question: Question): Block[] {
  const { tree, query, time, open, whatIf } = question;
  const events = tree.elements.filter((element) => element.role === "event");
  const rows = events.map((event) => [
    event.name,
    ...[elementRule(event), event.dormancy?.text ?? "", event.repair?.text ?? ""].map(withoutNoise),
  ]);
  const isUsed = [0, 1, 2, 3].map((column) => rows.some((row) => row[column] !== ""));
  const used = (cells: readonly string[]): string[] => cells.filter((_, column) => isUsed[column]);
  return [
    facts({
      Top: whatIf.top ?? tree.elements[tree.top].name,
      Size: `${plural(tree.elements.length, "element")}, with ${plural(events.length, "basic event")}`,
      "Mission time": !isTimeless(tree) && withoutNoise(String(time)),
      Parameters: spellAssignments(query.constants),
      "Open parameters": open.join(", "),
      Assumptions: assumptionsOf(question),
    }),
    table(used(["Basic event", "Lifetime", "#Dormancy", "#Repair rate"]), rows.map(used)),
  ];
}

function methodBlocks({ query: { semantics = "storm" } }: Question, findings: readonly Finding[]): Block[] {
  const methods = findings.map(({ label, value }) => {
    const { method, states, reason } = value?.stats ?? {};
    const size = states === undefined ? "" : `, ${plural(states, "state")}`;
    return [label, method && `${method}${size}, because ${reason}`];
  });
  return [facts({ Semantics: semantics, ...Object.fromEntries(methods) })];
}

export function report(request: ReportRequest, context: Context): ReportContent {
  const question = questionOf(request);
  const findings = findResults(question, context);
  const hasValues = question.open.length === 0;
  if (hasValues && findings.every(({ error }) => error instanceof InputError)) throw findings[0].error;
  // Right under the headline, or its numbers would pass for those of the tree as written.
  const conditions = [assumptionsOf(question), spellAssignments(question.query.constants)].filter(Boolean).join("; ");
  const lacking = { gap: `Causes need a value for each parameter, and there is none for ${question.open.join(", ")}.` };
  return {
    headline: hasValues ? figuresOf(findings.slice(0, 3), 4).slice(0, 3) : [],
    sections: [
      { title: "Assumptions", blocks: conditions ? [{ text: `All results are for this case: ${conditions}.` }] : [] },
      { title: "Results", blocks: resultBlocks(question, findings, context) },
      { title: "Diagram", blocks: [diagram(question, context)] },
      { title: "Causes", blocks: hasValues ? causeBlocks(question, context) : [lacking] },
      { title: "Inputs", blocks: inputBlocks(question) },
    ],
    warnings: withWarnings(question, { warnings: findings.flatMap(({ value }) => value?.warnings ?? []) }).warnings,
    method: methodBlocks(question, findings),
    limit: limitOf(...findings),
  };
}
