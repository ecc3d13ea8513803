import { expect, test } from "vitest";
import { operatorParser } from "./precedence.ts";
import { Scanner } from "./scanner.ts";
import { TokenCursor } from "./token-cursor.ts";

const scanner = new Scanner({ symbols: [..."&!+-*^"], number: /\d+/, keywords: new Set() });

const parse = operatorParser({
  levels: [
    { form: "chain", operators: ["&"] },
    { form: "prefix", operators: ["!"] },
    { form: "chain", operators: ["+", "-"] },
    { form: "chain", operators: ["*"] },
    { form: "free-prefix", operators: ["-"] },
    { form: "right", operators: ["^"] },
  ],
  operand: (cursor) => cursor.expectName().text,
  prefix: (operator, operand) => `(${operator.text}${operand})`,
  infix: (operands, operators) => `(${operands.reduce((left, right, i) => left + operators[i - 1].text + right)})`,
  admits: (cursor) => cursor.peek(1).text !== "stop",
});

const grouped = (text) => parse(new TokenCursor(text, scanner));

test.each([
  ["a-b+c*d*e-f", "(a-b+(c*d*e)-f)"],
  ["a*b+c&d", "(((a*b)+c)&d)"],
  ["a^b^c*d", "((a^(b^c))*d)"],
  ["-a^-b^c*d", "((-(a^(-(b^c))))*d)"],
  ["!!a+b&!c", "((!(!(a+b)))&(!c))"],
  ["a&b+c+stop", "(a&(b+c))"],
])("%s groups as %s", (text, expected) => {
  expect(grouped(text)).toBe(expected);
});

test("a loose prefix does not follow a tighter operator", () => {
  expect(() => grouped("a+!b")).toThrow(/expected a name, found '!'/);
});

test("only what recurses meets the limit on nesting", () => {
  expect(grouped(`a${"+a".repeat(50_000)}`)).toHaveLength(100_003);
  for (const start of ["a^", "-"]) expect(() => grouped(`${start.repeat(201)}a`)).toThrow(/nesting limit/);
});
