import { isDecimal, plural, withoutNoise } from "../../../core/format.ts";
import { PAGE_KEY } from "../../../models/fault-tree/drawing/index.ts";
import {
  type BasicEvent,
  type DraftElement,
  describeFormula,
  EVENT_KEYS,
  elementRule,
  elementTitle,
  formatRate,
  houseState,
  type TimeUnit,
  type Value,
} from "../../../models/fault-tree/model/index.ts";
import { type Block, facts, spellAssignments, tableOfUsed } from "../../content.ts";
import type { Analysis, Chapter } from "./analysis.ts";

const MOST_ROWS = 12_000;
const KEY_FIELDS = Object.keys(EVENT_KEYS) as (keyof typeof EVENT_KEYS)[];

function capital(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function spellValue(value: Value | number | undefined, rateUnit?: TimeUnit): string {
  const text = withoutNoise(typeof value === "object" ? value.text : String(value ?? ""));
  return rateUnit && isDecimal(text) ? formatRate(Number(text), rateUnit, 6) : text;
}

function lifetimeOf(event: BasicEvent, unit: TimeUnit | undefined): string {
  const { lifetime } = event;
  const isOn = houseState(event);
  if (isOn !== undefined) return `house event, ${isOn}`;
  if (lifetime.kind === "formula") return describeFormula(lifetime.formula, unit);
  if (lifetime.kind === "exponential") return `λ ${spellValue(lifetime.rate, unit)}`.replaceAll(" ", "\u00a0");
  return lifetime.kind === "probability"
    ? `p\u00a0${spellValue(lifetime.probability)}`
    : withoutNoise(elementRule(event));
}

/** The source, and all other attributes. */
function notesOf({ attributes = [] }: DraftElement): [source: string, others: string] {
  const sources = attributes.filter(({ key }) => key === "source");
  const others = attributes.filter(({ key }) => key !== "source" && key !== PAGE_KEY);
  return [
    sources.map(({ text }) => text).join("\n"),
    others.map(({ key, text }) => (text ? `${key}: ${text}` : key)).join("\n"),
  ];
}

function listing(
  { pages: { pages, homes } }: Analysis,
  titles: readonly string[],
  rows: readonly (readonly [element: DraftElement, ...cells: string[]])[],
): Block {
  const hasPages = pages.some(({ above }) => above !== undefined);
  return tableOfUsed(
    [titles[0], "Description", ...titles.slice(1), "Source", "Notes", "#Tree page"],
    rows.map(([element, ...cells]) => [
      element.name,
      element.description ?? "",
      ...cells,
      ...notesOf(element),
      hasPages ? String((homes.get(element.name) ?? 0) + 1) : "",
    ]),
    MOST_ROWS,
  );
}

export const inputsChapter: Chapter = (analysis) => {
  const { source, query, open } = analysis;
  const { elements, about, defaults = {} } = source.draft;
  const events = elements.filter((element) => element.role === "event");
  // The diagram says all about a gate but its notes, of which a box may hold only the start.
  const others = elements.filter(
    (element) =>
      element.role === "link" || (element.role === "gate" && (element.description || notesOf(element).join(""))),
  );
  const inFile = Object.fromEntries(Object.entries(defaults).map(([name, { text }]) => [name, text]));
  const keyTitles = KEY_FIELDS.map(
    (field) => `#${field === "dormancy" ? "Dormancy" : capital(EVENT_KEYS[field].title)}`,
  );
  const eventRows = events.map((event): [DraftElement, ...string[]] => [
    event,
    lifetimeOf(event, about?.unit),
    ...KEY_FIELDS.map((field) => spellValue(event[field], field === "repair" ? about?.unit : undefined)),
  ]);
  const otherRows = others.map((element): [DraftElement, string] => [
    element,
    element.role === "link"
      ? `${elementTitle(element)} of ${element.inputs.join(", ")}. ${withoutNoise(elementRule(element))}`
      : elementTitle(element),
  ]);
  return {
    title: "Inputs",
    blocks: [
      facts({
        Size: `${plural(elements.length, "element")}, with ${plural(events.length, "basic event")}`,
        Unit:
          about?.unit && `A bare time is in ${about.unit}s, and a bare rate per ${about.unit}. 1 FIT is 1e-9 per hour.`,
        Parameters: spellAssignments({ ...inFile, ...query.constants }),
        "Open parameters": open.join(", "),
      }),
      listing(analysis, ["Basic event", "Failure", ...keyTitles], eventRows),
      ...(others.length > 0 ? [{ heading: "Gates and links" }, listing(analysis, ["Element", "Kind"], otherRows)] : []),
    ],
  };
};
