import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { readModel } from "../compile/compile.ts";
import { checkConfidentiality } from "../library.ts";
import { storeOf } from "../machine/system.ts";
import { statePicture } from "../picture/picture.ts";
import { randomProgram, randomStructure } from "../testing/random-models.ts";
import { attackSession, narrate, ownSession } from "./session.ts";
import { choicesIn } from "./track.ts";

function* randomSessions() {
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed, 2);
    const text = seed % 2 ? randomProgram(random) : randomStructure(random);
    const scheduling = { scheduler: random.pick(seed % 2 ? ["uniform", "round-robin", "own"] : ["uniform"]) };
    for (const attack of checkConfidentiality(text, scheduling).results[0].attacks) {
      yield { text, session: attackSession(readModel(text).model, scheduling, attack) };
    }
  }
}

test("the player takes each step of an attack, and shows the same of both runs until the difference", () => {
  const sessions = [...randomSessions()];
  expect(sessions.length).toBeGreaterThan(50);
  for (const { session } of sessions) {
    const { attack, runs, timeline, observed, system } = session;
    for (const [side, { steps, loop, initial }] of attack.runs.entries()) {
      const stores = [...new Set(timeline.progress[side])].map((count) =>
        storeOf(system.model.variables, runs[side].states[count]),
      );
      expect(stores).toEqual([initial, ...[...steps, ...(loop ?? [])].map(({ store }) => store)]);
    }
    const seen = (side, tick) =>
      String(Object.values(storeOf(observed, runs[side].states[timeline.progress[side][tick]])));
    expect(timeline.progress[0].findIndex((_, tick) => seen(0, tick) !== seen(1, tick))).toBe(
      timeline.ticks[attack.index],
    );
    expect(narrate(session)).not.toContain("");
  }
});

test("the runs are paths of the picture at every stage, and a determinised node has one edge for each sight", () => {
  for (const { text, session } of randomSessions()) {
    for (const stage of ["states", "stutter-free", "determinised"]) {
      const query = { text, stage, ...session.scheduling, scripts: session.runs.map(({ script }) => script) };
      const { nodes, edges, paths } = statePicture(query, createContext());
      const drawn = new Set(edges.map(({ source, target }) => `${source} ${target}`));
      const steps = paths.flatMap((path) =>
        path.slice(1).flatMap((id, i) => (id === path[i] ? [] : `${path[i]} ${id}`)),
      );
      expect(steps.filter((step) => !drawn.has(step))).toEqual([]);
      const values = new Map(nodes.map((node) => [node.id, String(node.values)]));
      if (stage !== "states")
        expect(edges.some(({ source, target }) => values.get(source) === values.get(target))).toBe(false);
      const sights = new Set(edges.map(({ source, target }) => `${source} ${values.get(target)}`));
      if (stage === "determinised") expect(sights.size).toBe(edges.length);
    }
  }
});

test("the user's run stops at a step that is not possible, and is told why", () => {
  const { model } = readModel("high h : 0..2; low l : 0..2 = 1; l := 0 || l := h / l || await l == 2");
  const { system, runs } = ownSession(model, { initial: { h: 2 }, moves: [1, 3, 2] });
  expect(runs[0].states.map((state) => storeOf(model.variables, state))).toEqual([
    { h: 2, l: 1 },
    { h: 2, l: 0 },
  ]);
  expect(choicesIn(system, runs[0].states[1]).map(({ refusal }) => refusal)).toEqual([
    "division by zero",
    "it is blocked",
  ]);
});
