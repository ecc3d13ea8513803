import type { Random } from "../../../../../core/numeric/random.ts";
import { InputError } from "../../../../../core/runtime/errors.ts";
import { parseFaultTree } from "../../../formats/read.ts";
import type { FaultTree } from "../../../model/tree.ts";

export interface RandomTree {
  readonly tree: FaultTree;
  /** For the message of a failed test. */
  readonly text: string;
  /** Of its events and gates. */
  readonly names: readonly string[];
}

const GATES = ["and", "and", "or", "or", "or", "vot2", "pand", "pand-excl", "por", "por-excl", "wsp", "wsp", "wsp"];
const LINKS = ["fdep", "fdep", "fdep", "pdep=0.3", "pdep=0.3", "seq", "mutex", "inhibit"];
const LIFETIMES = [
  ...["lambda=1", "lambda=1", "lambda=1", "lambda=0.5", "lambda=0.5", "lambda=2", "lambda=0.3"],
  ...["lambda=0", "prob=0.4", "lambda=2 phases=2"],
];
const RARE_LIFETIMES = ["prob=1", "ph=[[-3,2],[0,-1]]", "ph=[[-1,1],[0,-2]] phdorm=[[-1,0.5],[0,0]] phmap=[1,2]"];

/** A well-formed tree that mixes everything, with the twins, shared spares and stray gates that trip up reductions. */
export function randomDynamicTree(random: Random, mostEvents: number): RandomTree {
  for (;;) {
    const { text, names, events } = draft(random, mostEvents);
    if (events.length > mostEvents) continue;
    try {
      const { tree } = parseFaultTree(text, "storm");
      const transient = random.chance(0.1) ? random.pick(events) : "";
      const elements = tree.elements.map((element) =>
        element.name === transient ? { ...element, transient: true } : element,
      );
      return { tree: { ...tree, elements }, text: `${text}\n// transient: ${transient}`, names };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function draft(random: Random, mostEvents: number): { text: string; names: string[]; events: string[] } {
  const definitions = new Map<string, { head: string; inputs: string[] }>();
  const events: string[] = [];
  const spares: string[] = [];
  const names = (): string[] => [...definitions.keys()];

  function define(head: string, inputs: string[]): string {
    const name = `${inputs.length > 0 ? "G" : "E"}${definitions.size}`;
    definitions.set(name, { head, inputs });
    if (inputs.length === 0) events.push(name);
    return name;
  }

  function twin(name: string): string {
    const { head, inputs } = definitions.get(name) as { head: string; inputs: string[] };
    return define(
      head,
      inputs.map((input) => (random.chance(spares.includes(input) ? 0.5 : 0.1) ? input : twin(input))),
    );
  }

  function grow(depth: number): string {
    if (definitions.size > 0 && random.chance(0.15)) return random.pick(names());
    if (depth === 0 || events.length >= mostEvents - 1 || (depth < 3 && random.chance(0.35))) {
      const lifetime = random.pick(random.chance(0.06) ? RARE_LIFETIMES : LIFETIMES);
      return define(`${lifetime} dorm=${random.pick([0, 0, 0.5, 1])}`, []);
    }
    const head = random.pick(GATES);
    const inputs = [grow(depth - 1)];
    for (let more = random.pick([0, 1, 1, 1, 1, 2, 2]); more > 0; more--) {
      if (head === "wsp" && spares.length > 0 && random.chance(0.5)) inputs.push(random.pick(spares));
      else inputs.push(random.chance(0.3) ? twin(inputs[0]) : grow(depth - 1));
    }
    if (head === "wsp") spares.push(...inputs.slice(1));
    return define(head, inputs);
  }

  const top = grow(3);
  if (random.chance(0.3)) define(random.pick(GATES), [random.pick(names()), grow(1)]);
  const lines = [...definitions].map(([name, { head, inputs }]) => `${name} ${head} ${inputs.join(" ")};`);
  for (let link = random.pick([0, 1, 1, 2, 2, 3, 4]); link > 0; link--) {
    const kind = random.pick(LINKS);
    const others = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, () =>
      random.pick(kind.includes("dep") ? events : names()),
    );
    lines.push(`L${link} ${kind} ${random.pick(names())} ${[...new Set(others)].join(" ")};`);
  }
  const shuffled = lines.map((line) => ({ line, key: random.next() })).sort((a, b) => a.key - b.key);
  return { text: [`toplevel ${top};`, ...shuffled.map(({ line }) => line)].join("\n"), names: names(), events };
}
