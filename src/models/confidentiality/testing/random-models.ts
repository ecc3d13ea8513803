import type { Random } from "../../../core/numeric/random.ts";

function repeat<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** An explicit structure. Half are nearly periodic, as plain noise almost always differs at the first change. */
export function randomStructure(random: Random): string {
  const size = 1 + random.below(10);
  const isPeriodic = random.chance(0.5);
  const word = repeat(2 + random.below(3), (i) => (random.chance(0.7) ? i % 2 : random.below(3)));
  const phases = repeat(size, (state) => (random.chance(0.7) ? state : random.below(size)) % word.length);
  const states = repeat(size, (state) => state);
  const lines = states.map((state) => {
    const follows = (other: number): boolean => phases[other] === (phases[state] + 1) % word.length;
    const candidates = isPeriodic && random.chance(0.9) ? states.filter(follows) : states;
    const degree = candidates.length === 0 ? 0 : random.pick([0, 1, 1, 1, 1, 1, 2, 2, 2, 3]);
    const successors = repeat(degree, () => `s${random.pick(candidates)}`).join(", ");
    const values = isPeriodic ? `a = ${word[phases[state]]}` : `a = ${random.below(2)}, b = ${random.pick([0, 0, 1])}`;
    const init = state === 0 || random.chance(0.3) ? "init " : "";
    return `${init}state s${state} (${values})${successors && ` -> ${successors}`};`;
  });
  return ["low a, b : 0..2 = 0;", ...lines].join("\n");
}

const HEADER = `high h : -1..1;
high x : 0..2 = 0;
high m[2] : bool = 0;
low a : 0..2 = 0;
scheduler own {
  var last : 0..3 = 0;
  when last == 1 and enabled(3) run 2, 3, 3 then last := chosen;
  when x > h run last + 1 then last := last + 1, last := last + x;
  when a == 0 run any then last := chosen;
}`;

const EXPRESSIONS = ["h", "x", "1", "2", "a + 1", "x - h", "not b", "h > 0 or x", "a * h % 2", "(a - 3) / 2", "m[b]"];

/** A small program with a scheduler called `own`, and each statement on a line of its own. */
export function randomProgram(random: Random): string {
  const expression = (): string => random.pick(EXPRESSIONS);
  const assignment = (): string => `${random.pick(["a", "b", "x", "x", "m[h * h]"])} := ${expression()}`;
  const block = (depth: number): string => `{\n${repeat(1 + random.below(2), () => statement(depth)).join(";\n")}\n}`;
  const simple = [
    assignment,
    assignment,
    () => `${random.pick(["a", "b"])} := 1`,
    () => `sleep ${expression()}`,
    () => `atomic { ${assignment()}; if ${expression()} then ${assignment()} else skip }`,
    () => `await ${expression()}${random.chance(0.5) ? ` then { ${assignment()} }` : ""}`,
    () => `${random.pick(["lock", "unlock"])} m[${random.pick(["0", "b"])}]`,
  ];
  const compound = [
    (depth: number) => `if ${expression()} then ${block(depth)}${random.chance(0.5) ? ` else ${block(depth)}` : ""}`,
    (depth: number) => `while ${expression()} do ${block(depth)}`,
    (depth: number) => `${block(depth)} || ${block(0)}`,
    () => `par i in 0..1 do { m[i] := ${expression()} }`,
  ];
  const statement = (depth: number): string =>
    depth > 0 && random.chance(0.4) ? random.pick(compound)(depth - 1) : random.pick(simple)();
  const body = random.chance(0.6) ? `${block(1)} || ${block(1)};\n${statement(0)}` : block(2);
  return `low b : bool${random.chance(0.3) ? "" : " = 0"};\n${HEADER}\n${body}`;
}
