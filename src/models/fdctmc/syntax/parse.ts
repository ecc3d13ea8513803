import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt } from "../../../core/source/edits.ts";
import { TokenCursor } from "../../../core/text/token-cursor.ts";
import { nameOf, parseExpression, parseName, SCANNER } from "./parse-expression.ts";
import { parseAction, parseBlock, parseModule, parseVariable, startsItem } from "./parse-module.ts";
import {
  type ConstantSyntax,
  type DefinitionSyntax,
  type FileSyntax,
  MODEL_TYPES,
  PLAIN_TYPES,
  PRISM_KEYWORDS,
  type RewardItemSyntax,
  type RewardsSyntax,
  type ValueType,
} from "./tree.ts";

const OTHER_MODEL_TYPES = ["mdp", "nondeterministic", "pta", "pomdp", "popta", "ma", "smg"];
const BLOCKS = ["init", "system", "module"];

/** Reads PRISM's language for chains, with events. It never throws: errors are in `diagnostics`. */
export function parseFile(text: string, context?: Context): FileSyntax {
  const cursor = new TokenCursor(text, SCANNER, context);
  // The type may stand anywhere in the file.
  if (cursor.tokens.some((token) => PLAIN_TYPES.includes(token.text))) cursor.keywords = PRISM_KEYWORDS;
  const { diagnostics, warnings } = cursor;
  const file = {
    types: [],
    constants: [],
    formulas: [],
    labels: [],
    globals: [],
    modules: [],
    rewards: [],
    starts: [],
    diagnostics,
    warnings,
  };
  while (!cursor.atEnd) {
    const closer = BLOCKS.includes(cursor.peek().text) ? `end${cursor.peek().text}` : ";";
    cursor.recover(() => parseItem(cursor, file), closer, startsItem);
  }
  if (file.types.length === 0 && diagnostics.length === 0) {
    diagnostics.push({
      severity: "error",
      message: "syntax error: expected the model type; start the file with fdctmc or ctmc",
      range: { start: 0, end: 0 },
      fix: { title: "Add fdctmc", edits: [insertAt(0, "fdctmc\n\n")] },
    });
  }
  return file;
}

function parseItem(cursor: TokenCursor, file: FileSyntax): void {
  const word = nameOf(cursor.peek());
  if (OTHER_MODEL_TYPES.some((type) => cursor.at(type))) {
    throw new InputError(`${word.text} is not supported; Faultline reads ctmc, dtmc and fdctmc models`, word.range);
  }
  if (cursor.at("system")) {
    throw new InputError("system…endsystem is not supported; all modules run in parallel", word.range);
  }
  if (MODEL_TYPES.some((type) => cursor.accept(type))) file.types.push(word);
  else if (cursor.at("const") || cursor.at("rate") || cursor.at("prob")) file.constants.push(parseConstant(cursor));
  else if (cursor.at("formula")) file.formulas.push(parseDefinition(cursor));
  else if (cursor.at("label")) file.labels.push(parseDefinition(cursor));
  else if (cursor.accept("global")) file.globals.push(parseVariable(cursor));
  else if (cursor.accept("module")) file.modules.push(parseModule(cursor));
  else if (cursor.at("rewards")) file.rewards.push(parseRewards(cursor));
  else if (cursor.accept("init")) {
    const condition = parseExpression(cursor);
    cursor.expect("endinit");
    file.starts.push(condition);
  } else cursor.fail("the model type, 'const', 'formula', 'label', 'global', 'module' or 'rewards'");
}

export function parseConstant(cursor: TokenCursor): ConstantSyntax {
  const first = cursor.next();
  const types: ValueType[] = ["int", "double", "bool"];
  const type = first.text === "const" ? (types.find((word) => cursor.accept(word)) ?? "int") : "double";
  const name = parseName(cursor, "the constant's name");
  const value = cursor.accept("=") && parseExpression(cursor);
  cursor.expect(";");
  return { name, type, value, range: cursor.rangeFrom(first) };
}

export function parseDefinition(cursor: TokenCursor): DefinitionSyntax {
  const first = cursor.next();
  const name =
    first.text === "label"
      ? nameOf(cursor.expectKind("string", "the label's name in double quotes"))
      : parseName(cursor, "the formula's name");
  cursor.expect("=");
  const value = parseExpression(cursor);
  cursor.expect(";");
  return { name, value, range: cursor.rangeFrom(first) };
}

function parseRewards(cursor: TokenCursor): RewardsSyntax {
  const first = cursor.next();
  const name = cursor.peek().kind === "string" ? nameOf(cursor.next()) : undefined;
  const items: RewardItemSyntax[] = [];
  parseBlock(cursor, "endrewards", () => items.push(parseRewardItem(cursor)));
  return { name, items, range: cursor.rangeFrom(first) };
}

function parseRewardItem(cursor: TokenCursor): RewardItemSyntax {
  const first = cursor.peek();
  const isImpulse = cursor.at("[");
  const action = isImpulse ? parseAction(cursor) : undefined;
  const guard = parseExpression(cursor);
  cursor.expect(":");
  const value = parseExpression(cursor);
  cursor.expect(";");
  return { isImpulse, action, guard, value, range: cursor.rangeFrom(first) };
}
