import { houseState, isMaintained, isStaticTree, isTimeless, NO_TOP } from "../../../models/fault-tree/model/index.ts";
import { changedConstants } from "../../../models/fault-tree/transform/index.ts";
import { spellAssignments } from "../../content.ts";
import type { Analysis, Chapter } from "./analysis.ts";

/** What the query changes about the tree as written. */
function caseOf({ whatIf: { top, failed, perfect }, tree, query }: Analysis): string {
  return [
    ...(top === undefined ? [] : [`${top} is the top`]),
    ...failed.map((name) => `${name} has failed from the start`),
    ...perfect.map((name) => `${name} never fails by itself`),
    spellAssignments(changedConstants(tree, query.constants ?? {})),
  ]
    .filter(Boolean)
    .join("; ");
}

export const assumptionsChapter: Chapter = (analysis) => {
  const { tree, source } = analysis;
  const { elements } = source.draft;
  const conditions = caseOf(analysis);
  const stated = conditions ? `All results are for this case: ${conditions}.` : undefined;
  const switches = tree.elements.filter((element) => houseState(element) !== undefined && element.name !== NO_TOP);
  const undeveloped = elements.filter(({ attributes }) => attributes?.some(({ key }) => key === "undeveloped"));
  const hasLinks = elements.some(({ role }) => role === "link");
  const isRestored = elements.some((element) =>
    element.role === "event"
      ? element.repair || element.lifetime.kind === "formula"
      : element.role === "link" && (element.kind === "insp" || element.kind === "renew"),
  );
  const items = [
    stated,
    isStaticTree(tree) && !hasLinks
      ? "Basic events fail independently of each other. An event that stands under several gates is one event."
      : "Basic events fail independently of each other, except as the gates and links of the tree say.",
    !isTimeless(tree) &&
      "At time 0 all is as new, but for the events that have a probability of being failed from the start.",
    !isTimeless(tree) && !isRestored && "Nothing is repaired during the mission.",
    isMaintained(tree) &&
      "A test finds every fault of its members, work takes nothing down, and an event is as new once work on it ends.",
    switches.length > 0 && `House events: ${switches.map((one) => `${one.name} is ${houseState(one)}`).join(", ")}.`,
    undeveloped.length > 0 &&
      `Not developed further, and counted as basic events: ${undeveloped.map(({ name }) => name).join(", ")}.`,
    "The accuracy of a result is that of the computation. It says nothing of the accuracy of the data.",
  ];
  return {
    title: "Assumptions",
    // Right under the headline, or its numbers would pass for those of the tree as written.
    summary: stated ? [{ text: stated }] : [],
    blocks: [{ items: items.filter((item) => typeof item === "string") }],
  };
};
