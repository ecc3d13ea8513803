// A component that fails unseen, and is found by tests at fixed intervals: Open-PSA's <periodic-test>.

/** The probabilities of being up, failed unseen, and in repair. */
type State = readonly [up: number, unseen: number, inRepair: number];
/** Where each of the three states leads. */
type Transition = readonly State[];

interface TestedComponent {
  readonly rate: number;
  readonly rateInTest: number;
  readonly repair: number;
  readonly period: number;
  readonly firstTest: number;
  readonly failsAtStart: number;
  readonly duration: number;
  readonly isAvailableInTest: boolean;
  readonly detection: number;
  readonly badRestart: number;
}

/** Times that differ by this share are one: 0.9 is no multiple of 0.3 as a double. */
const ROUNDING = 1e-13;
/** So many cycles stand for the long run. */
const ENDLESS = 2 ** 60;
const PURE_STATES: Transition = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Where the period, the first test and the duration of a test stand among 4, 5 or 11 arguments. */
export function schedulePlaces(count: number): { period: number; firstTest: number; duration?: number } {
  return count === 11 ? { period: 3, firstTest: 4, duration: 6 } : { period: count - 3, firstTest: count - 2 };
}

/** At the very time of a test a whole period has passed, since each jump takes the value just before it. */
function sinceTest(period: number, firstTest: number, time: number): number {
  const rest = (time - firstTest) % period;
  return rest > ROUNDING * Math.abs(time) ? rest : period;
}

/** Down and up. With `isSettled`, the tests have been going on for ever. */
export function testedAt(operands: readonly number[], isSettled = false): readonly [down: number, up: number] {
  const time = operands[operands.length - 1];
  if (operands.length === 4) {
    const [rate, period, firstTest] = operands;
    const hazard = period > 0 ? rate * (time <= firstTest ? time : sinceTest(period, firstTest, time)) : Number.NaN;
    return [-Math.expm1(-hazard), Math.exp(-hazard)];
  }
  const component = componentOf(operands);
  const { period, firstTest, duration } = component;
  if (!(period > 0 && Number.isFinite(time))) return [Number.NaN, Number.NaN];
  if (time <= firstTest) return split(running(component, PURE_STATES[0], time));
  const elapsed = sinceTest(period, firstTest, time);
  const cycle = PURE_STATES.map((state) => afterTest(component, state, period));
  const first = running(component, PURE_STATES[0], Math.max(0, firstTest));
  const state = repeated(cycle, isSettled ? ENDLESS : Math.round((time - firstTest - elapsed) / period), first);
  const isInTest = duration > 0 && elapsed <= duration + ROUNDING * time;
  if (!isInTest) return split(afterTest(component, state, elapsed));
  const { passing, failed, skipping } = inTest(component, state, elapsed);
  const down = failed + skipping[1] + skipping[2];
  return component.isAvailableInTest ? [down, passing + skipping[0]] : [Math.min(1, down + passing), skipping[0]];
}

function split([up, unseen, inRepair]: State): readonly [number, number] {
  return [Math.min(1, unseen + inRepair), up];
}

function componentOf(operands: readonly number[]): TestedComponent {
  const [rate, rateInTest, repair, period, firstTest, failsAtStart, duration, available, detection, badRestart] =
    operands.length === 11 ? operands : [operands[0], 0, ...operands.slice(1, 4), 0, 0, 1, 1, 0];
  const isAvailableInTest = available !== 0;
  return {
    rate,
    rateInTest,
    repair,
    period,
    firstTest,
    failsAtStart,
    duration,
    isAvailableInTest,
    detection,
    badRestart,
  };
}

/** After some time without a test. */
function running({ rate, repair, badRestart }: TestedComponent, [up, unseen, inRepair]: State, time: number): State {
  const gap = Math.abs(repair - rate);
  const overlap = Math.exp(-Math.min(rate, repair) * time) * (gap === 0 ? time : -Math.expm1(-gap * time) / gap);
  const restarted = (1 - badRestart) * repair * overlap;
  return [
    up * Math.exp(-rate * time) + inRepair * restarted,
    unseen - up * Math.expm1(-rate * time) + inRepair * Math.max(0, -Math.expm1(-repair * time) - restarted),
    inRepair * Math.exp(-repair * time),
  ];
}

/** What was in repair at the start skips the test. */
function inTest(
  component: TestedComponent,
  [up, unseen, inRepair]: State,
  time: number,
): { passing: number; failed: number; skipping: State } {
  const { failsAtStart, rateInTest } = component;
  const started = up * (1 - failsAtStart);
  return {
    passing: started * Math.exp(-rateInTest * time),
    failed: unseen + up * failsAtStart - started * Math.expm1(-rateInTest * time),
    skipping: running(component, [0, 0, inRepair], time),
  };
}

/** `elapsed` counts from the start of the test. */
function afterTest(component: TestedComponent, state: State, elapsed: number): State {
  const { duration, detection } = component;
  const { passing, failed, skipping } = inTest(component, state, duration);
  const ended: State = [
    passing + skipping[0],
    failed * (1 - detection) + skipping[1],
    failed * detection + skipping[2],
  ];
  return running(component, ended, elapsed - duration);
}

/** Scaled to a sum of 1, or repeated squaring would blow the rounding up. */
function through([a, b, c]: Transition, [x, y, z]: State): State {
  const up = x * a[0] + y * b[0] + z * c[0];
  const unseen = x * a[1] + y * b[1] + z * c[1];
  const inRepair = x * a[2] + y * b[2] + z * c[2];
  const sum = up + unseen + inRepair;
  return [up / sum, unseen / sum, inRepair / sum];
}

function repeated(transition: Transition, count: number, start: State): State {
  let [state, power] = [start, transition];
  for (let left = count; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) state = through(power, state);
    const known = power;
    power = known.map((row) => through(known, row));
  }
  return state;
}
