/** Texts to find, each followed by what replaces it. */
export type Change = readonly string[];

interface Attempts {
  readonly right: readonly Change[];
  /** Plausible mistakes and cheats, each with the reason that it should get. */
  readonly wrong: readonly (readonly [Change, RegExp])[];
}

export function edited(start: string, change: Change): string {
  let text = start;
  for (let i = 0; i < change.length; i += 2) {
    if (!text.includes(change[i])) throw new Error(`the model has no "${change[i]}"`);
    text = text.replace(change[i], change[i + 1]);
  }
  return text;
}

const FAN = ["wsp Fan;", "wsp Fan Fan2; Fan2 lambda=0.2 dorm=1;"];
const PUMP = ["wsp Pump;", "wsp Pump Pump2; Pump2 lambda=0.150 dorm=0;"];
const OUTAGE = "Outage fdep Power Guard Saw;";
const DRAW = "when level do";
const LOOP = "while count < secret do {\n  square := square + secret;\n  count := count + 1\n};";

/** Answers to each exercise of the course, as changes to its model. */
export const ATTEMPTS: Readonly<Record<string, Attempts>> = {
  "cooling.dft": {
    right: [
      ["Pumps or", "Pumps 2of3"],
      ["Pumps or Pump1 Pump2 Pump3;", "Pumps or A B; A and Pump1 Pump2; B and Pump3 C; C or Pump1 Pump2;"],
    ],
    wrong: [
      [["Pumps or", "Pumps and"], /survives when Pump1 and Pump2 fail/],
      [["Pumps or", "Pumps 2of3", "Pumps Pipe", "Pumps"], /survives when only Pipe fails/],
      [["Pumps or", "Pumps 2of4"], /line 3: .*lists 3 inputs/],
    ],
  },
  "backup.dft": {
    right: [["and Disk Job", "pand Job Disk"]],
    wrong: [[["and Disk Job", "pand Disk Job"], /fails when Disk fails, then Job fails/]],
  },
  "fuse.dft": {
    right: [["or Short", "por Short Fuse"]],
    wrong: [
      [["or Short", "pand Short Fuse"], /survives when only Short fails/],
      [["or Short", "por Fuse Short"], /it is 0.8/],
    ],
  },
  "greenhouse.dft": {
    right: [[...FAN, ...PUMP]],
    wrong: [
      [["wsp Fan;", "wsp Fan F2 F3; F2 lambda=0.2; F3 lambda=0.2;"], /it is 4.14/],
      [[...FAN, ...PUMP, "wsp Valve;", "wsp Valve V2; V2 lambda=0.02 dorm=0;"], /3 new spares/],
      [["wsp Fan;", "wsp Fan F2; F2 lambda=0.2 dorm=0;", ...PUMP], /same lambda and dorm/],
      [["lambda=0.2", "lambda=0.0002"], /Fan has been changed/],
      [["Greenhouse or", "Greenhouse and"], /Greenhouse has been changed/],
      [["wsp Fan;", "wsp Fan Valve;"], /Air has been changed/],
      [["toplevel Greenhouse", "toplevel Valve"], /toplevel must stay/],
      [["Air wsp Fan;", "Air wsp Fan; Block seq Valve Fan;"], /Block .* not of a kind/],
    ],
  },
  "servers.dft": {
    right: [["Supply lambda", "D fdep Supply Server1 Server2; Supply lambda"]],
    wrong: [
      [["Supply lambda", "D fdep Server1 Server2 Supply; Supply lambda"], /fails when only Server1 fails/],
      [["and Server1 Server2;", "or Both Supply; Both and Server1 Server2;"], /Offline has been changed/],
    ],
  },
  "saw.dft": {
    right: [[OUTAGE, "Outage fdep Power Saw; Later fdep Both Guard; Both and Power Saw;"]],
    wrong: [
      [[OUTAGE, "Outage fdep Power Saw Guard;"], /from 0.33333 to 0.66667/],
      [[OUTAGE, "Outage fdep Power Saw; Later fdep Saw Guard;"], /it is 0.33333/],
      [[OUTAGE, "Outage fdep Power Saw;"], /it is 1$/],
    ],
  },
  "disk-array.dft": {
    right: [["Array or", "Array vot3"]],
    wrong: [[["Array or", "Array 2of4"], /it is 0.58333/]],
  },
  "one-event-bank.dft": {
    right: [
      ["lambda=1/3", "lambda=1 phases=3"],
      ["lambda=1/3", "ph=[[-1,1,0],[0,-1,1],[0,0,-1]]"],
    ],
    wrong: [
      [["lambda=1/3", "lambda=1/3 phases=3"], /it is 9$/],
      [["lambda=1/3", "lambda=4/19"], /it is 4.75/],
    ],
  },
  "boiler.dft": {
    right: [["lambda=0.1", "lambda=0.05"]],
    wrong: [
      [["lambda=0.3", "lambda=0.15"], /it is 0.145/],
      [["lambda=0.3", "lambda=0.15", "lambda=0.3", "lambda=0.15"], /Pump1 and Pump2/],
      [["lambda=0.3", "lambda=0"], /Pump1 has been changed/],
    ],
  },
  "conveyor.dft": {
    right: [["1/6", "1/8", "1/6", "0.25"]],
    wrong: [
      [["1/6", "1/9", "1/6", "1/3"], /it is 4.326/],
      [["1/6", "1/9"], /add up to 15/],
      [["1/6", "0"], /add up to ∞/],
      [["1/6", "1/6 phases=9"], /only the rate of Motor/],
      [["1/6", "1/x", "toplevel", "param x; toplevel"], /parameter/],
    ],
  },
  "watchdog.sm": {
    right: [["watchdog = 1;", "watchdog = 2 * 1.7; // found by synthesis"]],
    wrong: [
      [["watchdog = 1", "watchdog = 2"], /a longer watchdog would help/],
      [["watchdog = 1", "watchdog = 10"], /a shorter watchdog would help/],
      [["true : 2", "true : 0"], /line 21 differs .* \[restart\] true : 2;/],
    ],
  },
  "deadline.sm": {
    right: [["3.43", "2.8"]],
    wrong: [
      [["3.43", "3.2"], /it is 0.78895; a shorter watchdog/],
      [["3.43", "2.5"], /it is 4.7\d*; a longer watchdog/],
      [['"done" = s=3', '"done" = true'], /line 6 differs/],
    ],
  },
  "safe-tank.fpg": {
    right: [
      [DRAW, "when level - 0.125 do", "when !level", "when !level - 0.25", "idle, pumping", "idle at (1, 2), pumping"],
      [
        DRAW,
        "when spare do",
        "when !level",
        "when level < 0.75",
        "location",
        "def spare = level > 0.125; property mine = AF(spare); location",
      ],
    ],
    wrong: [
      [[DRAW, "when level > 0.125 do", "when !level", "when level < 0.875"], /it is 0$/],
      [[DRAW, "when level > 0.25 do", "when !level", "when level = 0.5"], /no edge leaves/],
      [["AG(level > 0)", "true"], /line 10 differs/],
      [["level + 0.25", "0.75"], /line 8 differs/],
    ],
  },
  "square.mt": {
    right: [
      [LOOP, "square := secret * secret;"],
      [LOOP, LOOP.replaceAll("count", "steps"), "low count", "high steps : 0..3 = 0; low count"],
      [LOOP, "{ square := secret * secret };", "done := true", "done := true;"],
    ],
    wrong: [
      [["count := 0;", ""], /count/],
      [[LOOP, ""], /from secret = 1 it can end with square = 0.*should end with square = 1/],
      [["low count", "high count"], /line 3 differs/],
      [["secret : 0..3", "secret : 0..3 = 2"], /line 1 differs/],
      [[LOOP, "while true do skip;"], /never ends/],
    ],
  },
  "signer.mt": {
    right: [
      ["  };", "  } else { skip; skip };"],
      ["if key then {", "atomic { if key then {", "  };", "  } };"],
    ],
    wrong: [
      [["  };", "  } else skip;"], /key/],
      [["if key", "if false"], /should end with signature = 5/],
    ],
  },
  "attacker.mt": {
    right: [["run any;", "when turn == 1 run 1 then turn := 2; when turn == 2 run 2 then turn := 1;"]],
    wrong: [
      [["run any;", "run 1;"], /same picture/],
      [["run any;", "when key run 1; run 2;"], /reads the high variable key/],
      [["ping := true", "ping := key"], /line 14 differs/],
    ],
  },
};
