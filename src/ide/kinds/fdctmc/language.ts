import { readView } from "../../../core/view-state.ts";
import { renamedQuestion, spaceOf } from "../../../models/fdctmc/editing/name-gestures.ts";
import { symbolsWithProperties } from "../../../models/fdctmc/editing/property-gestures.ts";
import { FDCTMC_VIEW } from "../../../models/fdctmc/settings.ts";
import { parseFile } from "../../../models/fdctmc/syntax/parse.ts";
import type { View } from "../../document/model-document.ts";
import type { Language } from "../../editor/language.ts";

const slot = (index: number, text: string): string => `\${${index}:${text}}`;

export const LANGUAGE: Language = {
  id: "prism",
  keywords: {
    fdctmc: "The model type: a continuous-time Markov chain with fixed-delay events.",
    gsmp: "Another name for the model type fdctmc.",
    ctmc: "The model type: a continuous-time Markov chain, without events.",
    stochastic: "Another name for the model type ctmc.",
    dtmc: "The model type: a discrete-time Markov chain, whose commands have probabilities.",
    const: "Declares a constant. Without a type it is an int.",
    int: "The type of whole numbers.",
    double: "The type of real numbers.",
    bool: "The type of true and false.",
    rate: "Declares a constant of the type double.",
    prob: "Declares a constant of the type double.",
    formula: "Names an expression.",
    label: 'Names a set of states. The cost is counted until the label "target" holds, and "down" marks failure.',
    global: "Declares a variable that every module may write.",
    init: "The value that a variable starts with. By default its least.",
    module: "Starts a module: variables, events and the commands that change them.",
    endmodule: "Ends a module.",
    fdelay: "Declares a timeout: an event that fires once it has been enabled for a fixed time.",
    event:
      "Declares an event, with dirac(delay), exponential(rate), uniform(a, b), erlang(rate, k) or weibull(scale, shape).",
    dirac: "A fixed delay, the same as fdelay.",
    exponential: "An exponentially distributed delay with this rate.",
    slave: "In --slave->, a command that only follows another module's event.",
    true: "As a guard: always. As an update: nothing changes.",
    false: "Never.",
    rewards: "Starts a list of costs: guard : rate; per time unit, and [action] guard : impulse; per move.",
    endrewards: "Ends a list of costs.",
  },
  symbols: (text) => symbolsWithProperties(text, parseFile(text)),
  renameInView: (symbol, name) => {
    const rename =
      (from: string, to: string) =>
      (view: View): View => ({ ...view, ...renamedQuestion(readView(FDCTMC_VIEW, view), spaceOf(symbol), from, to) });
    return { forward: rename(symbol.name, name), back: rename(name, symbol.name) };
  },
  snippets: {
    module: `module ${slot(1, "name")}\n  ${slot(2, "s")} : [0..${slot(3, "1")}] init 0;\n  $0\nendmodule`,
    "rate command": `[] ${slot(1, "s")}=${slot(2, "0")} -> ${slot(3, "1")} : ($1'=${slot(4, "1")});`,
    "timeout command": `[] ${slot(1, "s")}=${slot(2, "0")} --${slot(3, "timeout")}-> ($1'=${slot(4, "1")});`,
    rewards: `rewards "${slot(1, "cost")}"\n  true : ${slot(2, "1")};\nendrewards`,
  },
};
