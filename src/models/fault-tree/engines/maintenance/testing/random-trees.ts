import { Random } from "../../../../../core/numeric/random.ts";

const SHAPES = [
  "T or G H; G and A B; H and C D;",
  "T or V A; V 2of3 B C D;",
  "T 2of4 A B C D;",
  "T and G H; G or A B; H or B C D;",
  "T or L R D; L wsp A C; R wsp B C;",
  "T and S D; S wsp A M; M or B C;",
  "T or P D; P pand A G; G or B C;",
  "T and P G; P por-excl A B; G or C D;",
];
const EVENTS = ["A", "B", "C", "D"];

/** A small tree that mixes all that maintenance has. Some are ill formed. `scale` multiplies the rates of failure. */
export function randomMaintainedTree(seed: number, scale = 1): string {
  const random = new Random(seed);
  const some = (names: readonly string[]): string[] => names.filter(() => random.chance(0.7));
  const repaired = some(EVENTS);
  function keys(isRepaired: boolean): string {
    const phases = random.chance(0.3) ? `phases=2 interval=${1 + random.below(2)}` : "";
    return `lambda=${random.pick([0.3, 0.5, 1.5]) * scale} ${phases} dorm=${random.pick([0, 0.5, 1])} repair=${isRepaired ? random.pick([2, 5]) : 0} cost=${random.below(4)}`;
  }
  const twin = random.chance(0.4) ? `lambda=${scale} repair=3` : undefined;
  const [x, y] = [random.pick(["A", "B"]), random.pick(["C", "D"])];
  const links = [
    `I ${random.pick(["insp=0.5", "insp=1 first=0.25", "2insp3"])} cost=2 ${some(EVENTS).join(" ")};`,
    `J insp=1.5 ${y};`,
    `O renew=${random.pick([1, 2])} cost=5 ${some(EVENTS).join(" ")};`,
    `F crew=1 ${random.pick(["", "order=arrival"])} ${repaired.join(" ")};`,
    `Load rdep=3 ${x} ${y};`,
    `Dep ${random.pick(["fdep", "pdep=0.4"])} ${y} ${x};`,
    `X ${random.pick(["seq", "mutex"])} ${x} ${y};`,
    twin ? "Same ccf beta=0.2 C D;" : "",
  ].filter((_, place) => random.chance(place === 0 ? 0.7 : 0.25));
  const events = EVENTS.map((name) => `${name} ${(name >= "C" && twin) || keys(repaired.includes(name))};`);
  return ["toplevel T;", random.pick(SHAPES), ...links, ...events].join("\n");
}
