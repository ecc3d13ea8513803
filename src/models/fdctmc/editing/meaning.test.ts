import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { analyzeFdctmc } from "../library.ts";
import { symbolsOf } from "../syntax/symbols.ts";
import { examplesWithTarget } from "../testing/examples.ts";
import { automaton } from "../testing/models.ts";
import { connect, retarget, setTrigger, setWeight, whyNotConnect } from "./arrow-gestures.ts";
import { onArrow } from "./consequences.ts";
import { setCostRate, setImpulse } from "./cost-gestures.ts";
import { setDelays } from "./delays.ts";
import { deleteElements, deleteEvent, deleteModule } from "./deletion.ts";
import { Draft } from "./draft.ts";
import { setAction } from "./impulses.ts";
import { addConstant, deleteConstant, renameState, renameSymbol, setConstant, spaceOf } from "./name-gestures.ts";
import { addModule, addState, setInitial, toggleTarget } from "./state-gestures.ts";

const EXAMPLES = examplesWithTarget();
const RETRANSMISSION = EXAMPLES.get("retransmission.sm");
const arrowsOf = ({ drawing }) => drawing.automata[0].arrows;
const idOf = (draft, source, target) => arrowsOf(draft).findLast((a) => a.source === source && a.target === target).id;
const apply = (draft, gesture, ...rest) => draft.apply(gesture(draft.drawing, ...rest));
const said = (draft) => [...draft.notes].join("; ");

/** The expected cost under each reward structure. */
function numbers({ drawing, question }) {
  return drawing.model.rewards.map(
    (_, i) => analyzeFdctmc(drawing.text, { target: question.target || undefined, reward: i + 1 }).results[0].value,
  );
}

function expectNumbers(draft, expected) {
  for (const [i, value] of numbers(draft).entries()) expect(value / expected[i], draft.drawing.text).toBeCloseTo(1, 9);
}

test("a deleted arrow takes its impulse along, in every structure", () => {
  const draft = new Draft(`${automaton(1, "[] s=0 -> 1 : (s'=1);")}rewards "other" [move] s=0 : 7; endrewards`);
  apply(draft, setImpulse, idOf(draft, 0, 1), "3");
  deleteElements(draft, [idOf(draft, 0, 1)]);
  expect(draft.drawing.text).not.toContain(": 3;");
  expect(said(draft)).toMatch(/impulse cost went with it/);
  apply(draft, connect, "s=0", "s=1", "rate");
  apply(draft, setImpulse, idOf(draft, 0, 1), "3");
  // One time unit and the impulse. The cost that was never paid is still not.
  expect(numbers(draft)).toEqual([4, 0]);
});

test("an impulse follows its arrow to another action, with its comment", () => {
  const draft = new Draft(RETRANSMISSION);
  setAction(draft, idOf(draft, 2, 0), "again");
  expect(draft.drawing.text).toBe(RETRANSMISSION.replaceAll("[resend]", "[again]"));
  expect(() => setAction(draft, idOf(draft, 2, 0), "")).toThrow(/would pay this one's impulse too/);
});

test("leaving a shared action says so", () => {
  const draft = new Draft(EXAMPLES.get("alice-and-the-Bobs.sm"));
  setAction(draft, draft.drawing.automata[1].arrows.at(-1).id, "reset");
  expect(said(draft)).toMatch(/restart no longer waits for first, second/);
});

test.each([
  ["s=3", "s=2"],
  ["s>=2 & s!=2", "s>=2"],
  ["s=2", "false"],
  ["lost", "false"],
  ['"lost" | "done"', 'false | "done"'],
  ["done", "done"],
])("when the state s=2 goes, the typed target %s becomes %s", (target, expected) => {
  const draft = new Draft(RETRANSMISSION, { target, event: target });
  deleteElements(draft, ["s=2"]);
  expect(draft.question).toMatchObject({ target: expected, event: expected });
});

test("a state stays if the typed target computes with its number", () => {
  const draft = new Draft(RETRANSMISSION, { target: "s+1=4" });
  deleteElements(draft, ["s=2"]);
  expect(draft.drawing.automata[0].states).toHaveLength(4);
});

test("deleting a state tells what went with it, and where the model now starts", () => {
  const draft = new Draft(RETRANSMISSION);
  deleteElements(draft, ["s=0"]);
  expect(said(draft)).toBe("deleted sending with 5 arrows; the model now starts in acking");
});

test("no gesture draws a timeout's arrow twice", () => {
  const draft = new Draft(automaton(2, "fdelay t = 1; [] s=0 --t-> 0.5 : (s'=1) + 0.5 : (s'=2); [] s=0 -> (s'=1);"));
  expect(whyNotConnect(draft.drawing, "s=0", "s=1", "timeout")).toMatch(/already leads/);
  expect(whyNotConnect(draft.drawing, "s=0", "s=1", "rate")).toBeUndefined();
  expect(() => connect(draft.drawing, "s=0", "s=2", "timeout")).toThrow(/already leads/);
  expect(() => retarget(draft.drawing, idOf(draft, 0, 2), 1)).toThrow(/already leads/);
  expect(() => setTrigger(draft.drawing, idOf(draft, 0, 1), { event: "t" })).toThrow(/already leads/);
});

test("an edit that reaches other arrows, or leaves a constant, says so", () => {
  const draft = new Draft(RETRANSMISSION.replace("timeout = 1.5", "timeout = SPEED"));
  const edit = (from, to, rate) =>
    onArrow(draft, idOf(draft, from, to), () => apply(draft, setWeight, idOf(draft, from, to), rate));
  edit(0, 1, "2");
  expect(said(draft)).toBe("");
  edit(0, 2, "2");
  setDelays(draft, new Map([["timeout", 1.23456789012]]));
  expect(said(draft)).toBe("this also changed acking → lost; timeout no longer follows SPEED");
  expect(draft.drawing.text).toContain("timeout = 1.23456789012;");
});

test("a probability that is an expression leaves the rest to the others", () => {
  const draft = new Draft(automaton(2, "fdelay t = 1; [] s=0 --t-> 0.5 : (s'=0) + 0.5 : (s'=2);"));
  apply(draft, setWeight, idOf(draft, 0, 2), "1/3");
  expect(numbers(draft)[0]).toBeCloseTo(3, 12);
});

test.each([
  ["", /^enter a value/],
  ["2,5e-3", /^write a decimal point/],
  ["1e-", /^cannot use “1e-”/],
  ["5/h", /^cannot use “5\/h”: unknown identifier h/],
  ["true", /^cannot use “true”: a (rate|cost) must be a number/],
  ["1-SPEED*2", /cannot be negative/],
  ["1/0", /cannot be infinite/],
  ["2 // fast", /comment/],
])("a field refuses %j in words about that", (typed, message) => {
  const draft = new Draft(RETRANSMISSION);
  expect(() => setWeight(draft.drawing, idOf(draft, 0, 1), typed)).toThrow(message);
  expect(() => setCostRate(draft.drawing, "s=0", typed)).toThrow(message);
  expect(() => setImpulse(draft.drawing, idOf(draft, 2, 0), typed)).toThrow(message);
});

test("the initial state cannot be unticked", () => {
  expect(() => setInitial(new Draft(RETRANSMISSION).drawing, "s=0", false)).toThrow(/has to be initial/);
});

test("a module, a timeout and a constant that the mouse made go without a trace", () => {
  const draft = new Draft(RETRANSMISSION);
  const cost = numbers(draft);
  draft.apply(addModule(draft.drawing).edits).apply(addState(draft.drawing.automata[1]).edits);
  apply(draft, connect, "s2=0", "s2=1", "timeout");
  apply(draft, setImpulse, draft.drawing.automata[1].arrows[0].id, "2");
  apply(draft, toggleTarget, "s2=1");
  apply(draft, setCostRate, "s2=1", "4");
  renameState(draft, "s2=1", "far");
  draft.place(readPositions(draft.drawing.text).set("s2=0", { x: 9, y: 9 }));
  draft.question = { ...draft.question, tuning: [{ event: "timeout2", high: 5 }] };
  renameSymbol(draft, "event", "timeout2", "alarm");
  expect(draft.question.tuning).toEqual([{ event: "alarm", high: 5 }]);
  deleteEvent(draft, "alarm");
  expect(draft.drawing.text).not.toMatch(/alarm|timeout2/);
  expect(draft.question.tuning).toEqual([]);
  apply(draft, addConstant);
  apply(draft, setConstant, "c", "2*LOSS");
  expect(() => deleteConstant(draft, "LOSS")).toThrow(/in use/);
  draft.apply(deleteConstant(draft, "c"));
  deleteModule(draft, "part");
  expect(draft.drawing.text.replace(/\n+/g, "\n")).toBe(RETRANSMISSION.replace(/\n+/g, "\n"));
  expectNumbers(draft, cost);
});

test("a module that others read stays, and a copy's timeout goes with the original's", () => {
  expect(() => deleteModule(new Draft(EXAMPLES.get("alice-and-the-Bobs.sm")), "second")).toThrow(/read bob2/);
  const draft = new Draft(
    "fdctmc module a fdelay t = 1, u = 2; x : bool; [] x --t-> true; endmodule module b = a [t=t2, u=u2, x=y] endmodule",
  );
  deleteEvent(draft, "t");
  expect(draft.drawing.model.events.map(({ name }) => name)).toEqual(["u", "u2"]);
});

/** Six states, of which one lies idle. Each arrow has a command of its own, and some share an action. */
function drawnModel(random) {
  const idle = random.below(5);
  const used = [0, 1, 2, 3, 4, 5].filter((value) => value !== idle);
  const amount = () => (1 + random.below(20)) / 4;
  const commands = used
    .slice(0, -1)
    .flatMap((from, i) => [
      `[${random.pick(["", "a", "b"])}] s=${from} -> ${amount()} : (s'=${used[i + 1]});`,
      `[back${i}] s=${from} -> ${amount()} : (s'=${random.pick(used.filter((to) => to !== used[i + 1]))});`,
      ...(i < 2 ? [`[ring] s=${from} --t-> (s'=${used[3]});`] : []),
    ]);
  const rewards = () =>
    `rewards\ns<=${random.below(5)} : ${amount()};\n${["a", "b", "ring", "back1"].map((action) => `[${action}] true : ${amount()};`).join("\n")}\ntrue : 1;\nendrewards`;
  const text = `fdctmc\nlabel "end" = s=5;\nmodule m\nfdelay t = ${amount()};\ns : [0..5] init ${used[0]};\n${commands.join("\n")}\nendmodule\n${rewards()}\n${rewards()}\n`;
  return {
    idle,
    draft: new Draft(text, { target: random.pick(["end", "s=5", "s>4", '"end" | s=6', `s>=${used[3]}`]) }),
  };
}

test("renaming and renaming back keep every number, and give back the text", () => {
  for (let seed = 0; seed < runCount(25); seed++) {
    const random = new Random(seed);
    const draft = random.chance(0.5)
      ? drawnModel(random).draft
      : new Draft(random.pick([...EXAMPLES.values()]), { target: '"target"' });
    const [{ drawing, question }, expected] = [draft, numbers(draft)];
    const symbol = random.pick(symbolsOf(drawing.text, drawing.model.syntax));
    renameSymbol(draft, spaceOf(symbol), symbol.name, "other");
    expectNumbers(draft, expected);
    renameSymbol(draft, spaceOf(symbol), "other", symbol.name);
    const state = random.pick(drawing.automata[0].states);
    renameState(draft, state.id, "somewhere");
    expectNumbers(draft, expected);
    renameState(draft, state.id, state.name);
    expect([draft.drawing.text, draft.question]).toEqual([drawing.text, question]);
  }
});

test("another action and back, an idle state less, and an arrow deleted and redrawn keep every number", () => {
  for (let seed = 0; seed < runCount(25); seed++) {
    const random = new Random(seed);
    const { draft, idle } = drawnModel(random);
    const expected = numbers(draft);
    const moved = random.pick(arrowsOf(draft).filter(({ command }) => command.action > 0));
    for (const action of ["fresh", moved.command.syntax.action.text]) {
      setAction(draft, moved.id, action);
      expectNumbers(draft, expected);
    }
    deleteElements(draft, [`s=${idle}`]);
    expect(draft.drawing.automata[0].states).toHaveLength(5);
    expectNumbers(draft, expected);

    const { id, source, target, command } = random.pick(arrowsOf(draft).filter((arrow) => arrow.command.event < 0));
    const impulses = draft.drawing.model.rewards.map(
      (structure) => structure.impulses.get(command.action)?.[0].value.value ?? 0,
    );
    deleteElements(draft, [id]);
    apply(draft, connect, `s=${source}`, `s=${target}`, "rate");
    apply(draft, setWeight, idOf(draft, source, target), String(command.branches[0].weight.value));
    for (const [i, impulse] of impulses.entries()) {
      draft.question = { ...draft.question, reward: String(i + 1) };
      apply(draft.apply([]), setImpulse, idOf(draft, source, target), String(impulse));
    }
    expectNumbers(draft, expected);
  }
});
