import type { Random } from "../../../../core/numeric/random.ts";
import type { Positions } from "../../../../core/text/layout-comment.ts";
import type { DraftElement, Lifetime, TreeDraft, Value } from "../../model/tree.ts";
import { parseValue } from "../../model/values/index.ts";

/** Some are keywords, ids or the names of an object's built-in members. */
const NAMES = [
  "A",
  "B",
  "C",
  "Pump 2",
  "é",
  "__proto__",
  "toplevel",
  "Param",
  "and",
  "dorm",
  "a;b",
  "x//y",
  "/*",
  "k=1",
  "G-1",
  "<&>",
];
const VALUES = ["0.5", "1", "2e-3", ".25", "2*x", "(1-y)^2/3", "0.1234567890123456789012345"];

export interface Change {
  readonly wanted: TreeDraft;
  readonly renamed?: ReadonlyMap<string, string>;
  readonly positions?: Positions;
}

function value(random: Random): Value {
  return parseValue(random.pick(VALUES));
}

function lifetime(random: Random): Lifetime<Value> {
  const [first, second] = [value(random), value(random)];
  const generator = [
    [first, second],
    [second, first],
  ];
  return random.pick<Lifetime<Value>>([
    { kind: "exponential", rate: first },
    { kind: "exponential", rate: second },
    { kind: "erlang", rate: first, phases: 2 + random.below(3) },
    { kind: "probability", probability: first },
    { kind: "weibull", shape: first, scale: second },
    { kind: "lognormal", mean: first, stddev: second },
    { kind: "phase-type", generator, ...(random.chance(0.5) && { dormant: { generator, phaseMap: [0, 1] } }) },
  ]);
}

/** It may have no inputs, undefined ones, or itself. */
function element(random: Random, name: string): DraftElement {
  const inputs = Array.from({ length: random.below(4) }, () => random.pick(NAMES));
  const options = {
    ...(random.chance(0.5) && { dormancy: value(random) }),
    ...(random.chance(0.2) && { repair: value(random) }),
  };
  if (random.chance(0.45))
    return {
      role: "event",
      name,
      lifetime: lifetime(random),
      ...options,
      ...(random.chance(0.1) && { transient: true }),
    };
  return random.pick<DraftElement>([
    { role: "gate", name, inputs, kind: random.pick(["and", "or", "spare"]) },
    { role: "gate", name, inputs, kind: "vote", threshold: random.below(4) },
    { role: "gate", name, inputs, kind: random.pick(["pand", "por"]), ...(random.chance(0.5) && { exclusive: true }) },
    { role: "link", name, inputs, kind: random.pick(["fdep", "seq", "mutex", "inhibit"]) },
    { role: "link", name, inputs, kind: "pdep", probability: value(random) },
  ]);
}

/** One step such as a gesture makes. */
export function randomChange(random: Random, draft: TreeDraft): Change {
  const { elements } = draft;
  const fresh = random.pick(NAMES.filter((name) => !elements.some((known) => known.name === name)));
  const index = random.below(elements.length);
  const chosen = elements[index];
  const action = chosen ? random.below(10) : 0;
  const withElements = (changed: readonly DraftElement[]): Change => ({ wanted: { ...draft, elements: changed } });
  if (action < 3 && fresh)
    return withElements(elements.toSpliced(random.below(elements.length + 1), 0, element(random, fresh)));
  if (action === 3) return withElements(elements.filter(() => random.chance(0.7)));
  if (action === 4 && fresh) return rename(draft, chosen.name, fresh);
  if (action === 5) return { wanted: { ...draft, top: random.chance(0.8) ? random.pick(NAMES) : undefined } };
  if (action === 6) return { wanted: { ...draft, parameters: ["x", "y", "z"].filter(() => random.chance(0.5)) } };
  if (action === 7) {
    const moved = elements.filter(() => random.chance(0.6));
    return {
      wanted: draft,
      positions: new Map(moved.map(({ name }) => [name, { x: random.below(900), y: random.below(900) }])),
    };
  }
  return withElements(elements.map((old) => (old === chosen || random.chance(0.2) ? element(random, old.name) : old)));
}

function rename(draft: TreeDraft, from: string, to: string): Change {
  const renamed = (name: string): string => (name === from ? to : name);
  const elements = draft.elements.map((old) => ({
    ...old,
    name: renamed(old.name),
    ...(old.role !== "event" && { inputs: old.inputs.map(renamed) }),
  }));
  return { wanted: { ...draft, top: draft.top && renamed(draft.top), elements }, renamed: new Map([[from, to]]) };
}

/** A draft without what depends on its text: ranges and the order of definitions. */
export function essence({ top, elements, parameters }: TreeDraft): object {
  const byName = elements.map(
    (element) => [element.name, { ...element, range: undefined, spelling: undefined }] as const,
  );
  return { top, parameters: parameters.toSorted(), elements: new Map(byName) };
}
