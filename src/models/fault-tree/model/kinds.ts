// The kinds of gate and link. Readers, writers, rules, the drawing, the IDE and the report all go by these tables.
import { type Keys, LINK_KEYS, lifetimeRow } from "./keys.ts";
import type { Connective, DraftElement, Gate, GateKind, Link, LinkKind, OperatorKind, Value } from "./tree.ts";

/** SVG paths that hang from (0, 0); the inputs leave at (0, 34). */
export interface KindSymbol {
  readonly outline: string;
  readonly marks?: string;
  readonly word?: string;
  readonly wordY?: number;
}

export interface KindRow<Element = Gate<string> | Link<Value, string>> {
  readonly title: string;
  /** A few words for a palette or a menu. */
  readonly hint: string;
  /** What this element does, in one sentence. */
  rule(element: Element): string;
  /** Its keywords; the first is written. Empty if the format cannot hold it. */
  readonly galileo: readonly string[];
  /** Its `type` in Storm's JSON, if that can hold it. */
  readonly json?: string;
  /** Its tag in Open-PSA, if that can hold it. */
  readonly openPsa?: string;
  /** The fewest and the most inputs. */
  readonly arity: readonly [number, number];
  /** Which places in the list of inputs mean something. */
  readonly order: "none" | "first" | "all";
  /** What to call the first input, and each other one. */
  readonly inputRoles?: readonly [first: string, others: string];
  readonly refusesRepeats?: boolean;
  readonly symbol: KindSymbol;
  /** The key that adds one on the canvas. */
  readonly shortcut?: string;
}

export interface GateRow extends KindRow<Gate<string>> {
  /** Whether it is a function of which inputs are failed, whatever happened before. */
  readonly isStatic: boolean;
  /** Whether no failure of an input can mend it. */
  readonly isCoherent: boolean;
  /** How many inputs must have failed before it can. For a static and coherent gate, that is all there is to it. */
  readonly quorum: "none" | "one" | "all" | "threshold";
  /** Whether it goes by the order of failures, can turn failsafe, and has an exclusive variant. */
  readonly isPriority?: boolean;
}

/** Over elements, by their indices. A number in the place of the kind is the threshold of a vote. */
export type GateFormula = readonly [kind: GateKind | number, ...operands: (GateFormula | number)[]];

interface ConnectiveRow extends GateRow {
  /** What it is short for. */
  expand(inputs: readonly number[], bounds: Pick<Gate, "threshold" | "most">): GateFormula;
}

export interface LinkRow extends KindRow<Link<Value, string>> {
  /** A dependency lets its first input fail the others, a restriction forbids steps, an inhibition saves inputs. */
  readonly effect: "dependency" | "restriction" | "inhibition" | "visit" | "crew" | "load" | "common cause";
  /** The keys that it takes besides `keys`, which are no single number. */
  readonly otherKeys?: readonly string[];
  /** Those of `LINK_KEYS` that it takes. */
  readonly keys?: Keys;
}

// The static gates are those of IEC 61025, and the dynamic ones those usual since Dugan's papers.
const DOME = "M-16 34V16A16 16 0 0 1 16 16V34Z";
const SHIELD = "M-17 34V22Q-16 7 0 0Q16 7 17 22V34Q0 22-17 34Z";
const SHIELD_STEM = "M0 28V34";
const BOX = "M-23 0H23V34H-23Z";
const FLAG = "M-17 0H25V34H-17L-27 17Z";

const MANY = Number.POSITIVE_INFINITY;
const STATIC = { arity: [1, MANY], order: "none", isStatic: true, isCoherent: true } as const;
const NEGATING = { ...STATIC, galileo: [], isCoherent: false, quorum: "none" } as const;
const DYNAMIC = { arity: [1, MANY], order: "all", isStatic: false, isCoherent: true } as const;

export const GATE_KINDS: Readonly<Record<GateKind, GateRow>> = {
  or: {
    ...STATIC,
    title: "OR gate",
    hint: "fails with any input",
    rule: () => "Fails when any of its inputs has failed.",
    galileo: ["or"],
    json: "or",
    openPsa: "or",
    quorum: "one",
    symbol: { outline: SHIELD, marks: SHIELD_STEM },
    shortcut: "O",
  },
  and: {
    ...STATIC,
    title: "AND gate",
    hint: "fails with all inputs",
    rule: () => "Fails when all of its inputs have failed.",
    galileo: ["and"],
    json: "and",
    openPsa: "and",
    quorum: "all",
    symbol: { outline: DOME },
    shortcut: "A",
  },
  vote: {
    ...STATIC,
    title: "voting gate",
    hint: "fails with K of its inputs",
    rule: ({ threshold, inputs }) => `Fails when ${threshold} of its ${inputs.length} inputs have failed.`,
    galileo: ["KofN", "votK"],
    json: "vot",
    openPsa: "atleast",
    quorum: "threshold",
    symbol: { outline: SHIELD, marks: SHIELD_STEM, word: "k" },
    shortcut: "V",
  },
  not: {
    ...NEGATING,
    title: "NOT gate",
    hint: "failed while its input is not",
    shortcut: "N",
    rule: () => "Counts as failed while its input has not failed.",
    galileo: ["not"],
    openPsa: "not",
    arity: [1, 1],
    symbol: { outline: "M-4 4A4 4 0 1 1 4 4A4 4 0 1 1-4 4ZM0 8L15 34H-15Z" },
  },
  xor: {
    ...NEGATING,
    title: "XOR gate",
    hint: "failed while exactly one input is",
    shortcut: "Shift+N",
    rule: () => "Counts as failed while exactly one of its two inputs has failed.",
    galileo: ["xor"],
    openPsa: "xor",
    arity: [2, 2],
    quorum: "one",
    symbol: { outline: SHIELD, marks: `${SHIELD_STEM}M-17 34L0 0L17 34` },
  },
  pand: {
    ...DYNAMIC,
    title: "priority AND gate",
    hint: "all inputs fail, from left to right",
    shortcut: "Shift+A",
    rule: ({ exclusive }) =>
      `Fails when all of its inputs have failed from left to right${exclusive ? ", no two at once" : ""}.`,
    galileo: ["pand"],
    json: "pand",
    quorum: "all",
    isPriority: true,
    symbol: { outline: DOME, marks: "M-16 28H16M-8 18H8M4 14L8 18L4 22" },
  },
  por: {
    ...DYNAMIC,
    title: "priority OR gate",
    hint: "the first input fails first",
    shortcut: "Shift+O",
    rule: ({ exclusive }) =>
      `Fails when its first input fails ${exclusive ? "strictly before" : "no later than"} any other.`,
    galileo: ["por"],
    json: "por",
    inputRoles: ["first input", ""],
    quorum: "one",
    isPriority: true,
    symbol: { outline: SHIELD, marks: `${SHIELD_STEM}M-8 18H8M4 14L8 18L4 22` },
  },
  spare: {
    ...DYNAMIC,
    title: "spare gate",
    hint: "a primary and its spares",
    rule: () => "Uses its first input, then each free spare in turn, and fails when none is left.",
    galileo: ["wsp", "csp", "hsp", "spare"],
    json: "spare",
    // Other gates may have taken all its spares.
    quorum: "one",
    inputRoles: ["primary", "spare"],
    refusesRepeats: true,
    symbol: { outline: BOX, marks: "M-23 19H23M-8 19V34M-3 23V34M-3 23H23M10 23V34", word: "SPARE", wordY: 10 },
    shortcut: "S",
  },
};

export const CONNECTIVES: Readonly<Record<Connective, ConnectiveRow>> = {
  nand: {
    ...NEGATING,
    title: "NAND gate",
    hint: "failed unless all inputs are",
    rule: () => "Counts as failed until all of its inputs have failed.",
    openPsa: "nand",
    symbol: { outline: BOX, word: "NAND" },
    expand: (inputs) => ["not", ["and", ...inputs]],
  },
  nor: {
    ...NEGATING,
    title: "NOR gate",
    hint: "failed while no input is",
    rule: () => "Counts as failed while none of its inputs has failed.",
    openPsa: "nor",
    symbol: { outline: BOX, word: "NOR" },
    expand: (inputs) => ["not", ["or", ...inputs]],
  },
  iff: {
    ...NEGATING,
    title: "equivalence gate",
    hint: "failed while both inputs are, or neither",
    rule: () => "Counts as failed while both of its two inputs have failed, or neither.",
    openPsa: "iff",
    arity: [2, 2],
    symbol: { outline: BOX, word: "IFF" },
    expand: (inputs) => ["not", ["xor", ...inputs]],
  },
  imply: {
    ...NEGATING,
    title: "implication gate",
    hint: "failed unless only the first input is",
    rule: () => "Counts as failed unless its first input has failed and its second has not.",
    openPsa: "imply",
    arity: [2, 2],
    order: "all",
    symbol: { outline: BOX, word: "IMPLY" },
    expand: ([premise, conclusion]) => ["or", ["not", premise], conclusion],
  },
  cardinality: {
    ...NEGATING,
    title: "cardinality gate",
    hint: "failed while the count of failed inputs is in a range",
    rule: ({ threshold = 1, inputs, most = inputs.length }) =>
      `Counts as failed while from ${threshold} to ${most} of its inputs have failed.`,
    openPsa: "cardinality",
    symbol: { outline: BOX, word: "CARD" },
    expand(inputs, { threshold = 1, most = inputs.length }) {
      const bounds: GateFormula[] = [];
      if (threshold > 0) bounds.push([threshold, ...inputs]);
      if (most < inputs.length) bounds.push(["not", [most + 1, ...inputs]]);
      return bounds.length > 0 ? ["and", ...bounds] : ["or", inputs[0], ["not", inputs[0]]];
    },
  },
};

const DEPENDENCY = {
  effect: "dependency",
  arity: [2, MANY],
  order: "first",
  inputRoles: ["trigger", "dependent"],
} as const;

const MAINTAINING = { arity: [1, MANY], order: "none" } as const;

export const LINK_KINDS: Readonly<Record<LinkKind, LinkRow>> = {
  fdep: {
    ...DEPENDENCY,
    title: "functional dependency",
    hint: "the first input takes the others down",
    rule: () => "When its first input fails, the others fail too.",
    galileo: ["fdep"],
    json: "fdep",
    symbol: { outline: FLAG, word: "FDEP" },
    shortcut: "D",
  },
  seq: {
    effect: "restriction",
    title: "sequence enforcer",
    hint: "inputs can fail only in order",
    shortcut: "Q",
    rule: () => "Lets its inputs fail only from left to right.",
    galileo: ["seq"],
    json: "seq",
    arity: [2, MANY],
    order: "all",
    refusesRepeats: true,
    symbol: { outline: BOX, marks: "M-13 24H13M8 20L13 24L8 28", word: "SEQ", wordY: 11 },
  },
  mutex: {
    effect: "restriction",
    title: "mutual exclusion",
    hint: "at most one input can fail",
    shortcut: "M",
    rule: () => "Lets at most one of its inputs fail.",
    galileo: ["mutex"],
    json: "mutex",
    // Each input excludes each other one, so the work grows with the square of their number.
    arity: [2, 1000],
    order: "none",
    refusesRepeats: true,
    symbol: { outline: BOX, marks: "M-5 19L5 29M5 19L-5 29", word: "MUTEX", wordY: 10 },
  },
  pdep: {
    ...DEPENDENCY,
    title: "probabilistic dependency",
    hint: "the first input may take the others down",
    shortcut: "Shift+D",
    rule: ({ probability }) =>
      `When its first input fails, the others fail too, with probability ${probability?.text}.`,
    galileo: ["pdep"],
    json: "pdep",
    keys: { probability: LINK_KEYS.probability },
    symbol: { outline: FLAG, word: "PDEP" },
  },
  inhibit: {
    effect: "inhibition",
    title: "inhibition",
    hint: "the first input's failure saves the others",
    shortcut: "I",
    rule: () => "Once its first input has failed, the others can no longer fail.",
    galileo: ["inhibit"],
    arity: [2, MANY],
    order: "first",
    inputRoles: ["inhibitor", ""],
    symbol: { outline: "M0 0L16 9V25L0 34L-16 25V9Z" },
  },
  insp: {
    ...MAINTAINING,
    effect: "visit",
    title: "inspection",
    hint: "finds failed and worn inputs",
    rule: ({ period, erlang }) => {
      const when = erlang
        ? `after each ${erlang.phases} phases of rate ${erlang.rate.text}`
        : `every ${period?.text ?? "period"}`;
      return `Inspects its inputs ${when}. If it notices one, all that are worn or failed are worked on.`;
    },
    galileo: ["insp"],
    keys: { period: LINK_KEYS.period, first: LINK_KEYS.first, cost: LINK_KEYS.cost },
    symbol: { outline: BOX, word: "INSP" },
  },
  renew: {
    ...MAINTAINING,
    effect: "visit",
    title: "renewal",
    hint: "renews its inputs on schedule",
    rule: ({ renewal }) => `Renews its inputs every ${renewal?.text ?? "period"}, whatever their state.`,
    galileo: ["renew"],
    keys: { renewal: LINK_KEYS.renewal, first: LINK_KEYS.first, cost: LINK_KEYS.cost },
    symbol: { outline: BOX, word: "RENEW" },
  },
  crew: {
    ...MAINTAINING,
    effect: "crew",
    title: "repair crew",
    hint: "limits the repairs under way",
    rule: ({ hands, order }) =>
      `Works on at most ${hands?.text ?? "N"} of its inputs at once, and takes the ${order ? "one that has waited longest" : "leftmost that waits"}.`,
    galileo: ["crew"],
    order: "all",
    refusesRepeats: true,
    keys: { hands: LINK_KEYS.hands },
    otherKeys: ["order"],
    symbol: { outline: BOX, word: "CREW" },
  },
  rdep: {
    ...DEPENDENCY,
    effect: "load",
    title: "load sharing",
    hint: "the others age faster while the first input is down",
    rule: ({ factor }) => `While its first input is down, the others age ${factor?.text ?? "F"} times as fast.`,
    galileo: ["rdep"],
    keys: { factor: LINK_KEYS.factor },
    symbol: { outline: FLAG, word: "RDEP" },
  },
  ccf: {
    effect: "common cause",
    title: "common-cause group",
    hint: "equal events that can fail together",
    rule: ({ commonCause }) =>
      `A share of the failures of its members takes several down at once, by the ${commonCause?.model ?? "beta"} model.`,
    galileo: ["ccf"],
    arity: [2, MANY],
    order: "none",
    refusesRepeats: true,
    otherKeys: ["beta", "mgl", "alpha"],
    symbol: { outline: BOX, word: "CCF" },
  },
};

export const ALL_GATES: Readonly<Record<GateKind | Connective, GateRow>> = { ...GATE_KINDS, ...CONNECTIVES };
/** In the order of palettes and menus. */
export const KINDS: Readonly<Record<OperatorKind, KindRow>> = { ...ALL_GATES, ...LINK_KINDS };
export const OPERATOR_KINDS = Object.keys(KINDS) as readonly OperatorKind[];

export function isLinkKind(kind: string): kind is LinkKind {
  return Object.hasOwn(LINK_KINDS, kind);
}

export function isConnective(kind: string): kind is Connective {
  return Object.hasOwn(CONNECTIVES, kind);
}

/** How many of its inputs must have failed before a gate can. */
export function quorumOf(gate: Pick<Gate<string>, "kind" | "threshold"> & { inputs: readonly unknown[] }): number {
  return { none: 0, one: 1, all: gate.inputs.length, threshold: gate.threshold ?? 1 }[ALL_GATES[gate.kind].quorum];
}

/** What an element is, for people: "spare gate". */
export function elementTitle(element: DraftElement): string {
  if (element.role === "gate" && element.use) return "instance";
  if (element.role !== "event") return KINDS[element.kind].title;
  return element.house ? "house event" : "basic event";
}

/** What an element does, in one sentence. */
export function elementRule(element: DraftElement): string {
  if (element.role === "gate" && element.use) return `A copy of ${element.use.subsystem}, with events of its own.`;
  if (element.role === "event" && element.house && element.lifetime.kind === "probability") {
    return `A switch, which is ${element.lifetime.probability.text === "1" ? "on: it counts as failed" : "off: it never fails"}.`;
  }
  return element.role === "event"
    ? lifetimeRow(element.lifetime).rule(element.lifetime)
    : KINDS[element.kind].rule(element);
}
