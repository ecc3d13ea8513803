import { compile } from "../../../models/fuzzy/compile/compile.ts";
import { renameSymbol } from "../../../models/fuzzy/editing/name-gestures.ts";
import type { Language } from "../../editor/language.ts";
import { renaming } from "./gestures.ts";

export const LANGUAGE: Language = {
  id: "fuzzy-program-graph",
  keywords: {
    const: "const NAME = VALUE: an exact rational constant.",
    precision: "precision D: degrees are the multiples of 2^-D from 0 to 1.",
    attr: "Declares attributes. In a graph, one without a value starts with any degree.",
    def: "def NAME(PARAMETERS) = EXPRESSION: a named degree or function.",
    action: "action NAME = UPDATES: updates that several edges can share.",
    property: "property NAME = FORMULA: a formula of FzCTL to check.",
    location: "Declares the nodes of a program graph.",
    state: "Declares a state of a Kripke structure, with a value for each attribute.",
    initial: "initial NAME when DEGREE: where the model may start, and to what degree.",
    edge: "edge FROM -> TO when DEGREE do UPDATES: a step.",
    at: "The centre of a node on the canvas, in pixels.",
    with: "The values of the attributes in a state.",
    when: "The degree to which an edge can be taken, or a state is initial. Left out, it is 1.",
    do: "Updates, all evaluated in the state before the step.",
    step: "The smallest degree above 0: 2^-precision.",
    true: "The constant 1.",
    false: "The constant 0.",
    if: "if(g, a, b) is g & a | !g & b.",
    min: "The least of its arguments, like &.",
    max: "The greatest of its arguments, like |.",
    sat: "sat(a, c) rounds a down to a multiple of c.",
    EX: "EX(f): some next state has f. EX^n takes n steps.",
    AX: "AX(f): every next state has f. AX^n takes n steps.",
    EF: "EF(f): some path reaches f.",
    AF: "AF(f): every path reaches f.",
    EG: "EG(f): some path keeps f for ever.",
    AG: "AG(f): every path keeps f for ever.",
    E: "E(f U g): some path keeps f until g.",
    A: "A(f U g): every path keeps f until g.",
    U: "Until, inside E(f U g) or A(f U g).",
  },
  symbols: (text) => compile(text).symbols,
  rename: renameSymbol,
  renameInView: (symbol, name) => renaming(symbol.kind === "parameter" ? name : symbol.name, name),
  tokenRules: [[/@\w+/, "type"]],
  snippets: {
    "edge with guard and update": "edge $1 -> $2 when $3 do $4 := $5;",
    "property: always": "property $1 = AG($2);",
    "property: leads to": "property $1 = AG($2 -> AF($3));",
  },
};
