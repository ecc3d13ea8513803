import type { Random } from "../../../../../core/numeric/random.ts";

/** The text of a small tree in the shapes that have methods of their own, with the flaws that must stop those. */
export function randomHardTree(random: Random): string {
  const lines: string[] = [];
  const events: string[] = [];
  let count = 0;
  const define = (body: string): string => {
    lines.push(`N${count} ${body};`);
    return `N${count++}`;
  };
  const several = <T>(least: number, most: number, make: () => T): T[] =>
    Array.from({ length: least + random.below(most - least + 1) }, make);
  const anyDormancy = (): number => random.pick([0, 0.3, 1, 2]);

  function event(dormancy = anyDormancy()): string {
    const rate = (0.2 + random.below(20) / 10).toFixed(1);
    const rare = [`lambda=${rate} phases=2`, "prob=0.3", "lambda=0", "ph=[[-3,2],[0,-1]]"];
    const name = define(`${random.chance(0.12) ? random.pick(rare) : `lambda=${rate}`} dorm=${dormancy}`);
    events.push(name);
    return name;
  }

  const gate = (inputs: readonly string[]): string =>
    define(`${random.pick(inputs.length > 2 ? ["and", "or", "vot2", "vot2"] : ["and", "or"])} ${inputs.join(" ")}`);

  function subtree(dormancy?: number): string {
    if (events.length > 7 || random.chance(0.35)) return event(dormancy);
    if (random.chance(0.25)) return random.pick(SHAPES)(dormancy);
    return gate(several(2, 2, () => event(dormancy)));
  }

  function shared(dormancy?: number): string {
    const pairs = several(2, 3, () => [event(dormancy), event(dormancy)]);
    let units = pairs.map((pair) => define(`wsp ${pair.join(" ")}`));
    const extra = several(1, random.pick([1, 1, 2, 3]), () => {
      const kind = random.pick(["power", "power", "blackout", "switch", "chance"]);
      const cause = random.chance(0.2) && kind !== "switch" ? gate([event(), event()]) : event(dormancy);
      const served = pairs.filter(() => random.chance(0.85));
      const dependents = served.flatMap((pair) => (kind === "blackout" ? pair : pair[0]));
      if (kind === "switch") {
        units = units.map((unit, i) =>
          define(`or ${unit} ${define(`${random.pick(["pand", "por"])} ${cause} ${pairs[i][0]}`)}`),
        );
      } else if (served.length > 0)
        define(`${kind === "chance" ? "pdep=0.6" : "fdep"} ${cause} ${dependents.join(" ")}`);
      return random.chance(0.15) ? [cause] : [];
    });
    return gate([...units, ...extra.flat(), ...several(0, 1, () => event(dormancy))]);
  }

  function priority(dormancy?: number): string {
    const kind = random.pick(["pand", "por", "pand-excl", "por-excl"]);
    return define(`${kind} ${several(2, 3, () => subtree(dormancy)).join(" ")}`);
  }

  function standby(dormancy?: number): string {
    const inputs = several(2, 4, () => subtree(dormancy ?? (random.chance(0.6) ? anyDormancy() : undefined)));
    return define(`wsp ${inputs.join(" ")}`);
  }

  function pool(dormancy?: number): string {
    const spares = several(1, 2, () => (random.chance(0.8) ? event(dormancy) : subtree(dormancy)));
    const gates = several(2, 4, () =>
      define(`wsp ${event(dormancy)} ${(random.chance(0.1) ? spares.toReversed() : spares).join(" ")}`),
    );
    return gate([...gates, ...several(0, 1, () => event(dormancy))]);
  }

  const SHAPES = [shared, shared, priority, standby, standby, pool];
  let top = random.pick(SHAPES)();
  if (random.chance(0.3))
    top = define(
      `${random.pick(["and", "or", "pand", "wsp"])} ${top} ${random.chance(0.3) ? random.pick(events) : subtree()}`,
    );
  if (random.chance(0.25)) {
    const [first, second] = [random.pick(events), random.chance(0.5) ? random.pick(events) : event()];
    const link = random.pick(["fdep", "fdep", "seq", "mutex", "inhibit"]);
    if (first !== second) define(`${link} ${random.chance(0.5) ? `${first} ${second}` : `${second} ${first}`}`);
  }
  return events.length > 11 ? randomHardTree(random) : [`toplevel ${top};`, ...lines].join("\n");
}
