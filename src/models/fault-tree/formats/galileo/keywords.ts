import { EVENT_KEYS, type Key, type Keys, LIFETIMES, LINK_KEYS } from "../../model/keys.ts";
import { ALL_GATES, isLinkKind, KINDS, OPERATOR_KINDS } from "../../model/kinds.ts";
import type { Gate, LinkKind } from "../../model/tree.ts";

type GateKeyword = Pick<Gate<string>, "role" | "kind" | "threshold" | "exclusive" | "spelling"> & {
  /** N of `KofN`. */
  readonly total?: number;
};

export type Keyword = GateKeyword | { readonly role: "link"; readonly kind: LinkKind };

/** `inspT` and `KinspR`, as DFTCalc spells them: the count of phases, and the period or rate. */
export const JOINED_INSPECTION = /^(\d*)insp(?!ect)([\w.(][^=]*)$/i;

/** What may follow the keyword of a priority gate, and whether that makes it exclusive. */
const PRIORITY_SUFFIXES = { "": false, "-incl": false, "<=": false, "-excl": true, "<": true };

export function usualKeyword({ kind, exclusive }: Pick<Gate<string>, "kind" | "exclusive">): string {
  const { galileo, isPriority } = ALL_GATES[kind];
  return `${galileo[0]}${exclusive && isPriority ? "-excl" : ""}`;
}

function* keywords(): Generator<[string, Keyword]> {
  for (const kind of OPERATOR_KINDS.filter((one) => one !== "vote")) {
    for (const word of KINDS[kind].galileo) {
      if (isLinkKind(kind)) {
        yield [word, { role: "link", kind }];
        continue;
      }
      for (const [suffix, exclusive] of Object.entries(
        ALL_GATES[kind].isPriority ? PRIORITY_SUFFIXES : { "": false },
      )) {
        const [spelling, gate] = [word + suffix, { role: "gate", kind, ...(exclusive && { exclusive }) } as const];
        yield [spelling, spelling === usualKeyword(gate) ? gate : { ...gate, spelling }];
      }
    }
  }
}

/** All but those of a voting gate, which hold numbers. */
export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(keywords());

export const PHASE_TYPE_KEYS = {
  ph: "The generator of a phase-type lifetime, such as [[-3,2],[0,-1]].",
  phdorm: "The generator that a phase-type event follows while dormant.",
  phmap: "The active phase that each dormant phase becomes.",
};

const NUMBER_KEYS: readonly Key[] = [...Object.values(LIFETIMES).map(({ keys }): Keys => keys), EVENT_KEYS].flatMap(
  (keys) => Object.values(keys),
);

/** The keys of other tools that change nothing here, and what their values should be. */
export const IGNORED_KEYS: ReadonlyMap<string, Key["domain"]> = new Map([
  ["cov", "between 0 and 1"],
  ["repl", "any number"],
]);

/** All that a basic event may have. */
export const ALL_KEYS: readonly string[] = [
  ...new Set([
    ...NUMBER_KEYS.map(({ galileo }) => galileo),
    ...Object.keys(PHASE_TYPE_KEYS),
    ...IGNORED_KEYS.keys(),
    "house",
  ]),
];

/** The gates and keys of DFTCalc's maintenance models. */
export const MAINTENANCE = /^(\d+insp|rep\d*|ru(_\w+)?|sand|phasedor|aph|maintain|prio)$/i;

const LINK_KEY_WORDS = new Set(Object.values(LINK_KEYS).map(({ galileo }) => galileo));

/** In any letter case. Of a link with a value, such as `pdep=P`, it reads the part before the `=`. */
export function readKeyword(word: string): Keyword | undefined {
  const lower = word.toLowerCase();
  const sign = lower.indexOf("=");
  const known =
    KEYWORDS.get(lower) ??
    (sign > 0 && LINK_KEY_WORDS.has(lower.slice(0, sign)) ? KEYWORDS.get(lower.slice(0, sign)) : undefined);
  if (!known && JOINED_INSPECTION.test(word)) return KEYWORDS.get("insp");
  const vote = known ? null : /^(?:vot(\d+)|(\d+)of(\d+))$/.exec(lower);
  if (!vote) return known;
  const [, alone, some, total] = vote;
  return {
    role: "gate",
    kind: "vote",
    threshold: Number(alone ?? some),
    ...(total ? { total: Number(total) } : { spelling: "vot" }),
  };
}

/** What the editor says of each word of the language. */
export function galileoGlossary(): Record<string, string> {
  const operators = [...KEYWORDS]
    .filter(([word]) => /^\w+$/.test(word))
    .map(([word, keyword]) => {
      const row = KINDS[keyword.kind];
      const ties = keyword.role === "gate" && ALL_GATES[keyword.kind].isPriority ? ` ${word}-excl forbids ties.` : "";
      const alike =
        keyword.kind === "spare" ? ` ${row.galileo.join(", ")} are the same gate; only dorm= makes a spare cold.` : "";
      return [word, `${row.rule({ ...keyword, name: word, inputs: [] })}${ties}${alike}`];
    });
  return {
    toplevel: "Names the element whose failure is the system's.",
    param: "Declares a parameter, for use in any value. param x = 1e-5; also gives it a value.",
    subsystem: "Begins the definition of a subsystem, up to end;. Its first element is its output.",
    end: "Ends the definition of a subsystem.",
    use: "Left use Channel wear=2e-5; makes a copy of a subsystem, with events of its own.",
    ...Object.fromEntries(operators),
    ...Object.fromEntries([...Object.values(LINK_KEYS), ...NUMBER_KEYS].map(({ galileo, help }) => [galileo, help])),
    ...PHASE_TYPE_KEYS,
    order: "order=arrival: a crew takes the input that has waited longest, and not the leftmost.",
    beta: "The share of a member's failures that takes the whole group down.",
    mgl: "The multiple Greek letters [β,γ,…] of a common-cause group.",
    alpha: "The alpha factors [α1,…,αm] of a common-cause group of m members.",
    house: "house=true or house=false: a switch, which has no importance and is in no cut set.",
  };
}
