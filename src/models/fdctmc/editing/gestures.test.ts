import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, invertEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { readModel } from "../compile/compile.ts";
import { moduleGraphs } from "../drawing/model-graph.ts";
import { analyzeFdctmc, synthesizeTimeouts } from "../library.ts";
import { exampleTexts } from "../testing/examples.ts";
import { automaton } from "../testing/models.ts";
import { connect, retarget, setTrigger, setWeight } from "./arrow-gestures.ts";
import { setCostRate, setImpulse } from "./cost-gestures.ts";
import { writeDelays } from "./delays.ts";
import { deleteElements } from "./deletion.ts";
import { Draft } from "./draft.ts";
import { setAction } from "./impulses.ts";
import { renameState } from "./name-gestures.ts";
import { addModule, addState, setInitial, toggleTarget } from "./state-gestures.ts";

const RETRANSMISSION = exampleTexts().get("retransmission.sm");
const arrowsOf = ({ drawing }) => drawing.automata[0].arrows;
const pairsOf = (draft) =>
  arrowsOf(draft)
    .map(({ source, target }) => `${source}>${target}`)
    .sort();
const idOf = (draft, source, target) => arrowsOf(draft).find((a) => a.source === source && a.target === target).id;
const apply = (draft, gesture, ...rest) => draft.apply(gesture(draft.drawing, ...rest));

test("a retransmission model drawn from nothing has the optimum of the example", () => {
  const draft = new Draft("");
  draft.apply(addModule(draft.drawing).edits);
  for (let i = 0; i < 3; i++) draft.apply(addState(draft.drawing.automata[0]).edits);
  for (const [from, to] of ["01", "13", "02", "12"]) apply(draft, connect, `s=${from}`, `s=${to}`, "rate");
  for (const from of [0, 1, 2]) apply(draft, connect, `s=${from}`, "s=0", "timeout");
  for (const from of [0, 1]) apply(draft, setWeight, idOf(draft, from, 2), "0.25");
  apply(draft, setImpulse, idOf(draft, 2, 0), "1");
  apply(draft, toggleTarget, "s=3");
  const [drawn, typed] = [applyEdits("", draft.edits), RETRANSMISSION].map(
    (text) => synthesizeTimeouts(text).results[0],
  );
  expect(drawn.cost).toBeCloseTo(typed.cost, 12);
});

test("an edit of one arrow of a shared command leaves the others, and the comments", () => {
  const draft = new Draft(RETRANSMISSION);
  apply(draft, retarget, idOf(draft, 1, 0), 2);
  expect(draft.drawing.text).toContain("[resend] s=0 | s=2 --timeout-> (s'=0);\n  [resend] s=1 --timeout-> (s'=2);");
  expect(draft.drawing.text.match(/\/\/.*/g)).toEqual(RETRANSMISSION.match(/\/\/.*/g));
});

test("a second timeout arrow is a branch, and probabilities keep their sum", () => {
  const draft = new Draft(automaton(2, "fdelay t = 1;\n[] s=0 --t-> (s'=1);"));
  apply(draft, connect, "s=0", "s=2", "timeout");
  apply(draft, setWeight, idOf(draft, 0, 2), "0.1");
  expect(draft.drawing.text).toContain("--t-> 0.9 : (s'=1) + 0.1 : (s'=2);");
  deleteElements(draft, [idOf(draft, 0, 1)]);
  expect(draft.drawing.text).toContain("--t-> 1 : (s'=2);");
});

test("deleting a state renumbers the later ones, with their names, costs and places", () => {
  const draft = new Draft(RETRANSMISSION).place(new Map([["s=3", { x: 5, y: 6 }]]));
  apply(draft, setCostRate, "s=2", "7");
  deleteElements(draft, ["s=2"]);
  expect(pairsOf(draft)).toEqual(["0>0", "0>1", "1>0", "1>2"]);
  const { nodes } = moduleGraphs(draft.drawing)[0];
  expect(nodes[2]).toMatchObject({ name: "done", accepting: true, position: { x: 5, y: 6 } });
  expect(nodes[0].lines).toEqual(["cost 1 / time"]);
});

test("a state that the text computes with loses only its arrows", () => {
  const draft = new Draft(automaton(3, "[] s<3 -> (s'=s+1);"));
  deleteElements(draft, ["s=1"]);
  expect([...draft.notes].join()).toMatch(/lost its arrows, but stays/);
  expect(pairsOf(draft)).toEqual(["2>3"]);
});

test("a cost rate changes one state only, also where there was no reward structure", () => {
  const draft = new Draft('ctmc label "target" = s=2; module m s : [0..2]; [] s<2 -> (s\'=s+1); endmodule');
  apply(draft, setCostRate, "s=1", "5");
  expect(analyzeFdctmc(draft.drawing.text).results[0].value).toBe(6);
});

test("delays go into a constant of their own, and copies get one each", () => {
  const text = `fdctmc const double D = 2; const double SHARED = 3;
    module a fdelay t = D; fdelay u = SHARED, v; x : bool; [] x -> SHARED : true; endmodule
    module b fdelay w = 1; y : bool; endmodule module c = b [y=z, w=w2] endmodule module d = c [z=q, w2=w3] endmodule`;
  const write = (before, delays) =>
    applyEdits(before, writeDelays(before, readModel(before), new Map(Object.entries(delays))));
  const after = write(text, { t: 0.5, u: Infinity, v: 4, w2: 9 });
  expect(after).toContain("const double D = 0.5; const double SHARED = 3;");
  expect(readModel(after).events.map(({ value }) => value)).toEqual([0.5, Infinity, 4, 1, 9, 1]);
  expect(write(after, { w3: 8 })).toBe(after.replace("w3_delay = 1", "w3_delay = 8"));
});

test("random gestures do what they say or refuse, and undo gives back the text", () => {
  const starts = [
    ...exampleTexts().values(),
    "",
    automaton(3, "fdelay t = 1; [] s<3 -> 2 : (s'=s+1) + 1 : true; [] true --t-> (s'=0);"),
  ];
  for (let seed = 0; seed < runCount(30); seed++) {
    const random = new Random(seed);
    const start = random.pick(starts);
    const undo = [];
    let text = start;
    for (let step = 0; step < 12; step++) {
      const draft = new Draft(text);
      try {
        randomGesture(draft, random);
      } catch (error) {
        // A gesture may refuse, but never because it wrote nonsense.
        if (error instanceof InputError && !/syntax error|type error|unknown/.test(error.message)) continue;
        throw new Error(`seed ${seed}, step ${step}\n${text}`, { cause: error });
      }
      undo.push(invertEdits(text, draft.edits));
      text = applyEdits(text, draft.edits);
      expect(text).toBe(draft.drawing.text);
    }
    expect(undo.reduceRight(applyEdits, text)).toBe(start);
  }
});

function randomGesture(draft, random) {
  const { automata } = draft.drawing;
  if (automata.length === 0 || random.chance(0.03)) return draft.apply(addModule(draft.drawing).edits);
  const at = random.below(automata.length);
  const { states, arrows } = automata[at];
  const now = () => draft.drawing.automata[at];
  const [state, other, arrow] = [random.pick(states), random.pick(states), random.pick(arrows)];
  const onStates = [
    () => expect(draft.apply(addState(automata[at]).edits) && now().states.length).toBe(states.length + 1),
    () => {
      apply(draft, connect, state.id, other.id, random.pick(["rate", "timeout"]));
      expect(now().arrows.length).toBe(arrows.length + 1);
    },
    () => renameState(draft, state.id, `n${random.below(1000)}`),
    () => expect(apply(draft, setInitial, state.id) && now().location.variable.initial).toBe(state.value),
    () => apply(draft, toggleTarget, state.id),
    () => apply(draft, setCostRate, state.id, "2.5"),
    () => deleteElements(draft, [state.id]),
    () => draft.place(new Map([[state.id, { x: 1, y: 2 }]])),
  ];
  const onArrows = [
    () => expect(deleteElements(draft, [arrow.id]) ?? now().arrows.length).toBe(arrows.length - 1),
    () => expect(apply(draft, retarget, arrow.id, other.value) && now().arrows.length).toBe(arrows.length),
    () => apply(draft, setWeight, arrow.id, random.pick(["0.3", "1/3"])),
    () => apply(draft, setTrigger, arrow.id, random.pick(["rate", "timeout"])),
    () => setAction(draft, arrow.id, random.pick(["", "go"])),
    () => apply(draft, setImpulse, arrow.id, "3"),
  ];
  return random.pick(arrow ? [...onStates, ...onArrows] : onStates)();
}

test("a plain chain that uses a word of timeouts as a name gets none, and is told why", () => {
  const named = (name) =>
    new Draft(
      `ctmc // no event\nconst double ${name} = 2;\nmodule m s : [0..1]; [] s=0 -> ${name} : (s'=1); endmodule\nlabel "event" = s=1;`,
    );
  const addTimeout = (draft) => apply(draft, connect, "s=1", "s=0", "timeout").drawing.text;
  for (const name of ["event", "fdelay", "dirac", "exponential"])
    expect(() => addTimeout(named(name))).toThrow(`reserves the word "${name}"`);
  expect(addTimeout(named("events"))).toMatch(/^fdctmc/);
});
