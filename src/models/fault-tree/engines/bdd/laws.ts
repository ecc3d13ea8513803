import { normalDensity, normalTails } from "../../../../core/numeric/normal.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { advised } from "../../../../core/source/problem.ts";
import { complementOf, evaluateFormula, isMissing } from "../../model/formula.ts";
import type { BasicEvent, ProbabilityFormula } from "../../model/tree.ts";
import { type Aging, agingOf } from "../../semantics/aging.ts";
import { phaseRatesOf, phasesAt, sumOf } from "./phases.ts";
import { poissonMass, poissonTails, type Split, splitByHazard } from "./tails.ts";

/** How an event behaves on its own, always active. */
export interface Law {
  /** Failed and working at a time, which may be infinite. */
  at(time: number): Split;
  /** Of the time of failure. Absent for an event that fails at the start or never, or that may work again. */
  readonly density?: (time: number) => number;
  /** The logarithms of two times between which, to all digits, the failure falls. */
  readonly logSpan?: readonly [number, number];
}

// A failure before the span, or after it, has a probability of about e to these powers.
const EARLY = -45;
const LATE = -700;

export function lawOf(event: BasicEvent<number>): Law {
  const { lifetime, repair = 0 } = event;
  switch (lifetime.kind) {
    case "probability":
      return constant(lifetime.probability);
    case "exponential":
      if (lifetime.rate === 0) return constant(0);
      return repair > 0 ? repaired(lifetime.rate, repair) : weibull(1, 1 / lifetime.rate);
    case "erlang":
      if (lifetime.rate === 0) return constant(0);
      return repair > 0 ? phaseType(event) : erlang(lifetime.phases, lifetime.rate);
    case "phase-type":
      return phaseType(event);
    case "weibull":
      return weibull(lifetime.shape, lifetime.scale);
    case "lognormal":
      return lognormal(lifetime.mean, lifetime.stddev);
    case "formula":
      return byFormula(event, lifetime.formula);
  }
}

function constant(probability: number): Law {
  return { at: () => [probability, 1 - probability] };
}

function weibull(shape: number, scale: number): Law {
  const hazard = (time: number): number => (time / scale) ** shape;
  return {
    at: (time) => splitByHazard(hazard(time)),
    density: (time) => (hazard(time) > -LATE ? 0 : (shape / time) * hazard(time) * Math.exp(-hazard(time))),
    logSpan: [Math.log(scale) + EARLY / shape, Math.log(scale) + Math.log(-LATE + 4 / shape) / shape],
  };
}

function erlang(phases: number, rate: number): Law {
  return {
    at: (time) => poissonTails(phases, rate * time),
    density: (time) => rate * poissonMass(phases - 1, rate * time),
    logSpan: [EARLY / phases - Math.log(rate), Math.log((3 * phases - LATE) / rate)],
  };
}

function lognormal(mean: number, stddev: number): Law {
  const score = (time: number): number => (Math.log(time) - mean) / stddev;
  return {
    at: (time) => normalTails(score(time)),
    density: (time) => normalDensity(score(time)) / (stddev * time),
    logSpan: [mean - stddev * Math.sqrt(-2 * EARLY), mean + stddev * Math.sqrt(-2 * LATE)],
  };
}

function repaired(rate: number, repair: number): Law {
  const total = rate + repair;
  return {
    at(time: number): Split {
      const [settled, fresh] = splitByHazard(total * time);
      return [(rate / total) * settled, (repair + rate * fresh) / total];
    },
  };
}

function phaseType(event: BasicEvent<number>): Law {
  const rates = phaseRatesOf(agingOf(event) as Aging);
  const failed = rates.length - 1;
  const at = (time: number): Split => {
    const phases = phasesAt(rates, time);
    return [phases[failed], sumOf(phases.slice(0, failed))];
  };
  const exits = rates.map(sumOf).filter((exit) => exit > 0);
  if (rates[failed][0] > 0 || exits.length === 0) return { at };
  return {
    at,
    density: (time) => sumOf(phasesAt(rates, time).map((chance, phase) => chance * rates[phase][failed])),
    logSpan: [EARLY - Math.log(Math.max(...exits)), Math.log((3 * failed - LATE) / Math.min(...exits))],
  };
}

function byFormula({ name, range }: BasicEvent<number>, formula: ProbabilityFormula<number>): Law {
  return {
    at(time: number): Split {
      if (isMissing(formula))
        throw new InputError(`"${name}" has no value; give it one, such as <float value="0.01"/>`, range);
      const probability = evaluateFormula(formula, time);
      if (probability >= 0 && probability <= 1) return [probability, complementOf(formula, time, probability)];
      const problem = Number.isFinite(time)
        ? `at time ${time} the probability of "${name}" is ${probability}, which is not within [0, 1]`
        : advised(
            "needs-time",
            `the probability of "${name}" has no limit`,
            { flags: "give a --time" },
            { kind: "set-time" },
          );
      throw new InputError(problem, range);
    },
  };
}
