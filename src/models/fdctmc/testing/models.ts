import type { Random } from "../../../core/numeric/random.ts";

/** One module with the variable `s`, which runs from 0 to `top`. `top` is the target. */
export function automaton(top: number, body: string, rewards = "true : 1;"): string {
  return `fdctmc\nlabel "target" = s=${top};\nmodule m\ns : [0..${top}];\n${body}\nendmodule\nrewards ${rewards} endrewards\n`;
}

/** Alice connects to `count` Bobs, who are counted and not named. Timeout `tK` serves a round that began with K-1 up. */
export function countedBobs(count: number): string {
  const rounds = Array.from({ length: count }, (_, up) => up);
  const restart = `(invited'=${count}-up) & (answering'=0) & (round'=up)`;
  return `fdctmc
    label "target" = up=${count};
    module alice
      fdelay ${rounds.map((up) => `t${up + 1} = 2`).join(", ")};
      invited : [0..${count}] init ${count}; answering : [0..${count}]; up : [0..${count}]; round : [0..${count - 1}];
      [] invited>0 -> invited : (invited'=invited-1) & (answering'=answering+1) + invited/10 : (invited'=invited-1);
      [] answering>0 -> answering : (answering'=answering-1) & (up'=up+1) + answering/10 : (answering'=answering-1);
      [] up>0 & up<${count} -> up/10 : (up'=up-1) & (invited'=invited+1);
      ${rounds.map((up) => `[restart] round=${up} & up<${count} --t${up + 1}-> ${restart};`).join("\n")}
    endmodule
    rewards true : 1; [restart] true : 1; endrewards`;
}

const REGION_SIZE = 4;

/**
 * States 0 to 3 run clock `a`, 4 to 7 clock `b`, 8 runs none, and 9 is the target, which every state can reach. If the
 * model is tunable, each region is entered at its first state only.
 */
export function randomModel(random: Random, isTunable: boolean): string {
  const number = (low: number, high: number): string => (low * (high / low) ** random.next()).toPrecision(2);
  const entry = (): number => (isTunable ? random.pick([0, 0, 4, 8, 9]) : random.below(10));
  const lines = [`fdelay a = ${number(0.3, 3)}, b = ${number(0.3, 3)};`, `[] s=8 -> 1 : (s'=9) + 2 : (s'=${entry()});`];
  const costs = [`[go] true : ${number(0.1, 2)};`, `[ring] true : ${random.chance(0.2) ? 0 : number(0.02, 2)};`];
  for (let state = 0; state < 2 * REGION_SIZE; state++) {
    const first = state - (state % REGION_SIZE);
    const isLast = state === first + REGION_SIZE - 1;
    lines.push(`[] s=${state} -> ${number(0.5, 5)} : (s'=${isLast ? 9 : state + 1});`);
    const other = random.chance(0.7) ? first + random.below(REGION_SIZE) : entry();
    lines.push(`[go] s=${state} -> ${number(0.1, 3)} : (s'=${other});`);
    lines.push(`[ring] s=${state} --${first === 0 ? "a" : "b"}-> 0.9 : (s'=${entry() % 9}) + 0.1 : (s'=${entry()});`);
    costs.push(`s=${state} : ${number(0.1, 10)};`);
  }
  lines.push(`[] s=9 -> 1 : (s'=0);`);
  return automaton(9, lines.join("\n"), costs.join("\n"));
}
