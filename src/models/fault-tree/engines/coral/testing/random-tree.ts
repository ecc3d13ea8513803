import type { Random } from "../../../../../core/numeric/random.ts";
import { InputError } from "../../../../../core/runtime/errors.ts";
import { parseFaultTree } from "../../../formats/read.ts";
import type { Semantics } from "../../../model/tree.ts";

export interface TreeRecipe {
  readonly semantics: Semantics;
  /** A static tree with repair, in place of a dynamic one. */
  readonly repair?: boolean;
  /** Whether values may use the parameters x and y, as rates, and p, as a probability. */
  readonly parameters?: boolean;
}

export interface RandomTree {
  readonly text: string;
  /** Its gates and events. The events are B0, B1, ... */
  readonly names: readonly string[];
}

/** A small well-formed tree in Galileo, with every kind of element and much sharing. */
export function randomTree(random: Random, recipe: TreeRecipe): RandomTree {
  for (;;) {
    const tree = anyTree(random, recipe);
    try {
      parseFaultTree(tree.text, recipe.semantics);
      return tree;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function anyTree(random: Random, recipe: TreeRecipe): RandomTree {
  const events = Array.from({ length: 2 + random.below(recipe.repair ? 2 : 4) }, (_, i) => `B${i}`);
  const lines = events.map((name) => `${name} ${eventKeys(random, recipe)};`);
  const names = [...events];
  const unused = [...events];
  const some = (from: readonly string[], count: number): string[] => [
    ...new Set(Array.from({ length: count }, () => random.pick(from))),
  ];
  for (let left = 1 + random.below(4); left > 0; left--) {
    const fresh = unused
      .splice(random.below(unused.length), 1)
      .concat(unused.splice(0, left === 1 ? 3 : random.below(2)));
    const kind = random.pick(recipe.repair ? ["and", "or", "vot"] : ["and", "or", "vot", "pand", "por", "wsp", "wsp"]);
    const listed = [...fresh, ...some(names, random.below(3))];
    const inputs = kind === "wsp" || random.chance(0.9) ? [...new Set(listed)] : listed;
    const name = `G${names.length}`;
    lines.push(`${name} ${kind === "vot" ? `vot${1 + random.below(inputs.length)}` : kind} ${inputs.join(" ")};`);
    names.push(name);
    unused.push(name);
  }
  for (let link = recipe.repair ? 0 : random.below(3); link > 0; link--) {
    const kind = random.pick([
      "fdep",
      "fdep",
      "fdep",
      `pdep=${probability(random, recipe)}`,
      "seq",
      "mutex",
      "inhibit",
    ]);
    const first = random.pick(kind === "seq" ? events : names);
    const others = some(kind === "seq" || random.chance(0.7) ? events : names, 1 + random.below(3));
    lines.push(`L${link} ${kind} ${[...new Set([first, ...others])].join(" ")};`);
  }
  const parameters = recipe.parameters ? ["param p;", "param x;", "param y;"] : [];
  return { text: [...parameters, `toplevel ${names.at(-1)};`, ...lines].join("\n"), names };
}

function probability(random: Random, { parameters }: TreeRecipe): string {
  return random.pick(parameters ? ["p", "p", "1-p", "0.3", "1"] : ["0.3", "0.75", "1"]);
}

function eventKeys(random: Random, recipe: TreeRecipe): string {
  const rate = (): string =>
    random.pick(recipe.parameters ? ["x", "x", "y", "2*x", "x*y+1", "1/y", "1", "0.5"] : ["0.5", "1", "1", "2"]);
  const dormancy = `dorm=${random.pick(["0", "0.5", "1", recipe.parameters ? "p" : "0"])}`;
  const other = recipe.repair && random.chance(0.7) ? `repair=${rate()}` : dormancy;
  if (random.chance(0.12))
    return recipe.repair ? `lambda=0 ${other}` : random.pick(["lambda=0", `prob=${probability(random, recipe)}`]);
  if (random.chance(0.8)) return `lambda=${rate()} ${other}`;
  const [first, second] = [rate(), rate()];
  const generator = `ph=[[-(${first})-1,${first}],[0,-(${second})]]`;
  return `${random.pick([`lambda=${first} phases=2`, generator, `${generator} phdorm=[[-1,1],[0,-0.25]] phmap=[2,1]`])} ${other}`;
}

export function randomGoal(random: Random, { names }: RandomTree): string {
  const [a, b] = [random.pick(names), random.pick(names)];
  return random.pick([a, `${a} & ${b}`, `${a} | ${b}`, `${a} & !${b}`]);
}
