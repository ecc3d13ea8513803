import { expect, test } from "vitest";
import { BddManager, BudgetExceeded } from "../../core/bdd/manager.ts";
import { Random } from "../../core/numeric/random.ts";
import { createContext } from "../../core/runtime/context.ts";
import { runCount } from "../../core/testing/fuzzing.ts";
import { compileFormula, readModel } from "./compile/compile.ts";
import { ExplicitSolver } from "./explicit/solver.ts";
import { checkFuzzyModel } from "./library.ts";
import { Stepper } from "./stepper.ts";
import { BackwardSolver } from "./symbolic/backward-solver.ts";
import { ForwardSolver } from "./symbolic/forward-solver.ts";
import { candidateOrders } from "./symbolic/order.ts";
import { findRoles } from "./symbolic/roles.ts";
import { Space } from "./symbolic/space.ts";
import { PlainChecker } from "./testing/plain-checker.ts";
import { randomFormula } from "./testing/random-formula.ts";
import { randomModel } from "./testing/random-model.ts";
import { judge } from "./verdict.ts";

const RUNS = runCount(60);
const METHODS = [
  ["forward", ForwardSolver],
  ["backward", BackwardSolver],
];
const context = createContext();

function* randomProblems(count, stream) {
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed, stream);
    const plain = randomModel(random);
    const formulas = Array.from({ length: 6 }, () => randomFormula(random, plain, 1 + random.below(4), 0.8));
    if (plain.initial.some((degree) => degree > 0)) yield { random, plain, formulas };
    else {
      for (const engine of ["explicit", "symbolic"]) {
        expect(() => checkFuzzyModel(plain.text, { engine, questions: [{ formula: "1" }] })).toThrow(/initial/);
      }
    }
  }
}

/** `runnerFor` gives a function that runs a task on the solver under test. */
function compareWithDefinitions({ plain, formulas }, runnerFor) {
  const { model, environment } = readModel(plain.text);
  const terms = formulas.map(({ text }) => compileFormula(text, environment).term);
  const stepper = new Stepper(model);
  const checker = new PlainChecker(plain);
  const run = runnerFor(stepper, terms);
  for (const [index, formula] of formulas.entries()) {
    const where = `${plain.text}property p = ${formula.text};`;
    const verdict = run((solver) => judge(terms[index], solver, stepper, context, { findsBottleneck: true }));
    expect(verdict.degree * plain.one, where).toBe(checker.modelDegree(formula));
    expect(checker.faultOf(formula, verdict.trace), where).toBeUndefined();
    if (verdict.trace && verdict.trace.level < 1) expect(verdict.bottleneck, where).toBeDefined();
  }
  const reachable = checker.reachable();
  const hasDeadEnd = reachable.some((state) => plain.steps[state].size === 0);
  expect(run((solver) => solver.reachableDeadEnd()) !== undefined, plain.text).toBe(hasDeadEnd);
  if (run((solver) => solver.constructor === BackwardSolver)) return;
  const spans = model.locations.map((_, location) => {
    const here = reachable.filter((state) => plain.states[state][0] === location);
    const degrees = here.map((state) => checker.degrees(formulas[0])[state]);
    return here.length === 0 ? undefined : { least: Math.min(...degrees), most: Math.max(...degrees) };
  });
  expect(run((solver) => solver.spans(terms[0]))).toEqual(spans);
}

function randomSpace({ model }, terms, random) {
  const roles = findRoles(model);
  return new Space(model, roles, random.pick(candidateOrders(model, terms, roles)), context);
}

test("the explicit engine agrees with the definitions, in degrees and in every step of every trace", () => {
  for (const problem of randomProblems(RUNS, 0)) {
    compareWithDefinitions(problem, (stepper) => {
      const solver = new ExplicitSolver(stepper, 1e6, context);
      return (task) => task(solver);
    });
  }
});

test.each(METHODS)("so does the symbolic %s solver, in any of its orders", (_, Method) => {
  for (const problem of randomProblems(RUNS, 0)) {
    compareWithDefinitions(problem, (stepper, terms) => {
      const solver = new Method(randomSpace(stepper, terms, problem.random), stepper);
      return (task) => task(solver);
    });
  }
});

test.each(METHODS)("the %s solver survives collection, interruption and sifting at any time", (_, Method) => {
  const { collectIfCrowded } = BddManager.prototype;
  BddManager.prototype.collectIfCrowded = function (roots) {
    this.collect(roots());
  };
  try {
    for (const problem of randomProblems(RUNS / 2, 1)) {
      compareWithDefinitions(problem, (stepper, terms) => interruptedRunner(Method, stepper, terms, problem.random));
    }
  } finally {
    BddManager.prototype.collectIfCrowded = collectIfCrowded;
  }
});

function interruptedRunner(Method, stepper, terms, random) {
  const space = randomSpace(stepper, terms, random);
  let solver: BackwardSolver | undefined;
  return (task) => {
    for (let room = 1 + random.below(10); ; room *= 2) {
      try {
        space.bdd.setBudget({ nodes: space.bdd.nodeCount + room });
        solver ??= new Method(space, stepper);
        return task(solver);
      } catch (error) {
        if (!(error instanceof BudgetExceeded)) throw error;
        if (random.chance(0.1)) space.reorder(1000);
      }
    }
  };
}
