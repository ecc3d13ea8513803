// An event tree as engineers draw it: headings across the top, success upwards, and a row for each path.
import type { Diagram, DiagramEdge, DiagramNode } from "../../../core/drawing/diagram.ts";
import { type Box, fitText, LABEL_SIZE, type Shape, type TextShape, textWidth } from "../../../core/drawing/shapes.ts";
import { withoutNoise } from "../../../core/format.ts";
import {
  elementsOfHeading,
  endAt,
  endsOf,
  linksOf,
  openHeadings,
  plainStep,
  resolvedEnd,
  type Sheet,
  sequenceNamed,
  treesFrom,
} from "../model/event-tree-lookup.ts";
import { partId, type Route } from "../model/event-tree-parts.ts";
import type { Branch, EventTree, Path, RiskModel } from "../model/tree.ts";

export interface SequenceFigures {
  readonly value: string;
  readonly frequency?: string;
}

export interface EventTreeMarks {
  readonly figures?: ReadonlyMap<string, SequenceFigures>;
  /** The way here is lit, with all others that end in the same sequence. */
  readonly chosen?: Route;
  /** Puts a button on the chosen path wherever it could fork. */
  readonly offersForks?: boolean;
}

/** A fork, or the end of a path. */
interface Stop {
  readonly route: Route;
  readonly end: Branch["end"];
  /** From its top row to its bottom row. */
  row: number;
  readonly from?: { readonly stop: Stop; readonly path: Path };
}

/** Named branches can make a short text a vast tree. Past so many rows they are named, and not drawn out. */
const MOST_ROWS = 1000;
const ROW = 34;
const HEAD = 42;
const DOT = 14;
const PAD = 7;
const [NARROWEST, WIDEST] = [70, 150];
const OFFER = "fork\n";

/** The heading at which this button forks the chosen path. */
export function offeredHeading(id: string): string | undefined {
  return id.startsWith(OFFER) ? id.slice(OFFER.length) : undefined;
}

/** Each fork comes before what follows from it. */
function stopsOf(tree: EventTree): Stop[] {
  const stops: Stop[] = [];
  let rows = 0;
  const follow = (branch: Branch, route: Route, from?: Stop["from"]): Stop => {
    const isDrawnOut = rows < MOST_ROWS && route.length <= tree.functionalEvents.length;
    const end = isDrawnOut ? resolvedEnd(tree, branch.end) : branch.end;
    const stop: Stop = { route, end, row: rows, from };
    stops.push(stop);
    const next = end.kind === "fork" ? end.paths.map((path, i) => follow(path, [...route, i], { stop, path })) : [];
    if (next.length === 0) rows++;
    else stop.row = (next[0].row + next[next.length - 1].row) / 2;
    return stop;
  };
  follow(tree.initial, []);
  return stops;
}

/** The first path of this tree that ends in a sequence. */
export function routeTo(tree: EventTree, sequence: string): Route | undefined {
  return stopsOf(tree).find(({ end }) => end.kind === "sequence" && end.name === sequence)?.route;
}

function stateOf(path: Path): string {
  const step = plainStep(path);
  if (step && path.state === (step.fails ? "failure" : "success")) return step.fails ? "fails" : "works";
  const [only, more] = path.instructions;
  const isNumber = only?.kind === "collect-expression" && only.expression.kind === "value" && !more;
  return isNumber ? `${path.state} ${withoutNoise(only.expression.value.text)}` : path.state;
}

function stepsTo({ from }: Stop): string[] {
  return from ? [...stepsTo(from.stop), `${from.stop.end.name} ${stateOf(from.path)}`] : [];
}

function label(text: string, x: number, y: number, room: number, style: Partial<TextShape> = {}): Shape {
  const { size = LABEL_SIZE } = style;
  return { kind: "text", text: fitText(text, room, size), x, y, size, anchor: "start", fill: "ink", ...style };
}

function widthFor(texts: readonly string[], least = 0, most = WIDEST): number {
  const widest = texts.reduce((width, text) => Math.max(width, textWidth(text, LABEL_SIZE)), 0);
  return Math.ceil(Math.min(most, Math.max(least, widest + 2 * PAD + 1)));
}

function headNode(id: string, box: Box, name: string, caption: string, description: string): DiagramNode {
  const { width, height } = box;
  const centred = (text: string, y: number, style: Partial<TextShape>): Shape =>
    label(text, width / 2, y, width - PAD, { anchor: "middle", ...style });
  const draw = (): Shape[] => [
    { kind: "rect", x: 1.5, y: 1, width: width - 3, height: height - 2, radius: 4, fill: "raised", stroke: "wire" },
    centred(name, caption ? 14 : height / 2, { bold: true }),
    ...(caption ? [centred(caption, 29, { fill: "muted" })] : []),
  ];
  return { id, ...box, name, description, draw };
}

function dotNode(id: string, x: number, y: number, name: string, description: string, shapes: Shape[]): DiagramNode {
  return { id, x: x - DOT / 2, y: y - DOT / 2, width: DOT, height: DOT, name, description, draw: () => shapes };
}

const MIDDLE = { x: DOT / 2, y: DOT / 2 };
const PLUS: Shape[] = [
  { kind: "circle", ...MIDDLE, radius: DOT / 2 - 0.5, fill: "surface", stroke: "accent" },
  { kind: "path", d: "M3.5 7H10.5M7 3.5V10.5", stroke: "accent", strokeWidth: 1.5 },
];
const COLUMNS = ["Sequence", "Probability", "Frequency", "Consequence"];

/** The cells of each end, under `COLUMNS`. A value is that of a whole sequence, so it stands only once. */
function cellsOf(risk: RiskModel, sheet: Sheet, ends: readonly Stop[], { figures }: EventTreeMarks): string[][] {
  const first = risk.initiators.find(({ name }) => name === sheet.initiator)?.eventTree;
  const elsewhere = treesFrom(risk, first).flatMap((tree) => (tree === sheet.tree ? [] : [...endsOf(tree)]));
  return ends.map(({ end }, row) => {
    if (end.kind !== "sequence") return [`→ branch ${end.name}`, "", "", ""];
    const sequence = sequenceNamed(risk, end.name);
    const links = linksOf(risk, sequence);
    const outcome = links.length > 0 ? `→ ${links.join(", ")}` : (sequence?.consequence ?? "");
    const { value = "", frequency = "" } = figures?.get(end.name) ?? {};
    if (ends.findIndex((other) => other.end.name === end.name) < row) return [end.name, value && "above", "", outcome];
    const isSum = elsewhere.includes(end.name) || ends.findLastIndex((other) => other.end.name === end.name) > row;
    return [end.name, ...[value, frequency].map((text) => (isSum && text ? `Σ ${text}` : text)), outcome];
  });
}

export const SUM_LEGEND = "Σ: of all paths that end in this sequence";

export function eventTreeDiagram(
  risk: RiskModel,
  sheet: Sheet,
  marks: EventTreeMarks = {},
): Diagram & { readonly hasSums: boolean } {
  const { tree } = sheet;
  const initiator = risk.initiators.find(({ name }) => name === sheet.initiator);
  const stops = stopsOf(tree);
  const ends = stops.filter(({ end }) => end.kind !== "fork");
  const yOf = ({ row }: Stop): number => HEAD + 10 + (row + 0.5) * ROW;
  const bottom = HEAD + 10 + ends.length * ROW;
  const idOf = ({ route }: Stop): string => partId({ kind: "route", tree: tree.name, route });

  const start = initiator?.name ?? tree.name;
  const isLinked = initiator?.eventTree !== tree.name;
  const frequency = initiator?.frequency && `f = ${withoutNoise(initiator.frequency.text)}`;
  const startCaption = !initiator ? "no initiator" : isLinked ? "by a link" : (frequency ?? "");
  const startBox = { x: 0, y: 0, width: widthFor([start, startCaption], NARROWEST), height: HEAD };
  const startId = partId({ kind: "initiator", name: initiator?.name ?? "" });
  const about = [`Initiator ${start}`, initiator?.description, startCaption].filter(Boolean).join(", ");
  const heads = [headNode(startId, startBox, start, startCaption, about)];
  let right = startBox.width;
  const columns = new Map<string, Box>();
  for (const { name, description } of tree.functionalEvents) {
    const asked = elementsOfHeading(tree, name).join(", ");
    const caption = asked === name ? "" : asked;
    const states = stops.flatMap(({ from }) => (from?.stop.end.name === name ? `${stateOf(from.path)}   ` : []));
    const box = { x: right, y: 0, width: widthFor([name, caption, ...states], NARROWEST), height: HEAD };
    const said = [`Heading ${name}`, description, caption && `asks about ${caption}`].filter(Boolean).join(", ");
    heads.push(headNode(partId({ kind: "heading", tree: tree.name, name }), box, name, caption, said));
    columns.set(name, box);
    right += box.width;
  }
  const xOf = ({ end }: Stop): number => (end.kind === "fork" ? (columns.get(end.name)?.x ?? 0) + DOT / 2 : right);

  const cells = cellsOf(risk, sheet, ends, marks);
  // The columns of numbers keep their width, so that nothing moves when the results come.
  const isUsed = [true, initiator !== undefined, frequency !== undefined, cells.some((row) => row[3] !== "")];
  const widths = COLUMNS.map((title, column) => {
    const texts = [title, ...(column === 1 || column === 2 ? ["8.888e-88"] : []), ...cells.map((row) => row[column])];
    return isUsed[column] ? widthFor(texts, 0, 2 * WIDEST) : 0;
  });
  const lefts = widths.map((_, column) => widths.slice(0, column).reduce((a, b) => a + b, 0));
  const width = widths.reduce((a, b) => a + b);
  const row = (
    texts: readonly string[],
    x: number,
    y: number,
    styleOf: (column: number) => Partial<TextShape>,
  ): Shape[] =>
    texts.flatMap((text, column) =>
      isUsed[column] && text ? label(text, x + lefts[column] + PAD, y, widths[column] - PAD, styleOf(column)) : [],
    );

  const chosen = marks.chosen && stops.find(({ route }) => route.join() === marks.chosen?.join());
  const lit = new Set(stops.filter((stop) => stop === chosen));
  if (chosen?.end.kind === "sequence") for (const one of ends) if (one.end.name === chosen.end.name) lit.add(one);
  for (const { from } of lit) if (from) lit.add(from.stop);

  const nodes = stops.map((stop): DiagramNode => {
    const [{ name, kind }, way] = [stop.end, stepsTo(stop).join(", ")];
    if (kind === "fork") {
      const dot: Shape = { kind: "circle", ...MIDDLE, radius: 3.5, fill: lit.has(stop) ? "accent" : "wire" };
      return dotNode(idOf(stop), xOf(stop), yOf(stop), name, `Fork at ${name}${way && `, after ${way}`}`, [dot]);
    }
    const own = cells[ends.indexOf(stop)];
    const height = ROW - 8;
    const [fill, stroke] = lit.has(stop) ? (["accent-soft", "accent"] as const) : (["surface", "line"] as const);
    const draw = (): Shape[] => [
      { kind: "rect", x: 0.5, y: 0.5, width: width - 1, height: height - 1, radius: 4, fill, stroke },
      ...row(own, 0, height / 2, (column) => ({ bold: column === 0, isResult: column === 1 || column === 2 })),
    ];
    const description = [`Sequence ${name}`, sequenceNamed(risk, name)?.description, way, own[3]]
      .filter(Boolean)
      .join(", ");
    return { id: idOf(stop), x: right, y: yOf(stop) - height / 2, width, height, name, description, draw };
  });

  const edges = stops.map((stop): DiagramEdge => {
    const { from } = stop;
    const [x, y] = [from ? xOf(from.stop) : startBox.width / 2, yOf(stop)];
    const d = `M${x} ${from ? yOf(from.stop) : HEAD}V${y}H${xOf(stop)}`;
    const isLit = lit.has(stop);
    const room = (columns.get(from?.stop.end.name ?? "")?.width ?? 0) - DOT;
    const shapes: Shape[] = [
      { kind: "path", d, stroke: isLit ? "accent" : "wire", strokeWidth: isLit ? 3 : 1.5 },
      ...(from ? [label(stateOf(from.path), x + PAD, y - 9, room, { fill: isLit ? "accent" : "muted" })] : []),
    ];
    const source = from ? idOf(from.stop) : startId;
    return {
      id: `way\n${idOf(stop)}`,
      source,
      target: idOf(stop),
      description: stepsTo(stop).at(-1) ?? start,
      draw: () => shapes,
    };
  });

  const open = chosen && marks.offersForks && endAt(tree, chosen.route) ? openHeadings(tree, chosen.route) : [];
  const offers = open.map((name) => {
    const x = (columns.get(name)?.x ?? 0) + DOT / 2;
    return dotNode(OFFER + name, x, yOf(chosen as Stop), name, `Fork this path at ${name}`, PLUS);
  });
  const rules = [...columns.values(), { x: right }].map(({ x }) => `M${x} ${HEAD}V${bottom}`).join("");
  return {
    nodes: [...heads, ...nodes, ...offers],
    edges,
    backdrop: [
      { kind: "path", d: rules, stroke: "line", dash: "2 4" },
      ...row(COLUMNS, right, HEAD - 8, () => ({ fill: "muted", bold: true })),
    ],
    hasSums: cells.some(([, value]) => value.startsWith("Σ")),
  };
}

/** A click on a line means the fork or the sequence that it leads to. */
export function partIdOfWay(id: string): string {
  return id.replace(/^way\n/, "");
}
