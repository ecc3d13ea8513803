import { type Measure, refuseMeasure } from "./measures.ts";

/** The probabilities, at one time, that an event's importance is made of. Only those that a measure needs are read. */
export interface ImportanceTerms<T> {
  /** That the event is down. */
  readonly event: T;
  /** That the goal holds. */
  readonly goal: T;
  readonly goalIfDown: T;
  readonly goalIfUp: T;
  /** `goalIfDown` minus `goalIfUp`. Each engine has its own way to keep the digits of that difference. */
  readonly birnbaum: T;
}

export interface Arithmetic<T> {
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
}

// Adding 0 turns −0 into 0.
export const DOUBLES: Arithmetic<number> = { multiply: (a, b) => a * b, divide: (a, b) => a / b + 0 };

/** The importance measures at a time, for numbers and for rational functions alike. */
export function importanceOf<T>(measure: Measure, terms: ImportanceTerms<T>, { multiply, divide }: Arithmetic<T>): T {
  switch (measure) {
    case "birnbaum":
      return terms.birnbaum;
    case "criticality":
      return divide(multiply(terms.event, terms.birnbaum), terms.goal);
    case "fussell-vesely":
      return divide(multiply(terms.event, terms.goalIfDown), terms.goal);
    case "raw":
      return divide(terms.goalIfDown, terms.goal);
    case "rrw":
      return divide(terms.goal, terms.goalIfUp);
    default:
      return refuseMeasure(measure, "from conditional probabilities");
  }
}
