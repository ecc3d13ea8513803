import { LAW_NAMES } from "../../../core/markov/fixed-delay/delay-law.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { type Diagnostic, replaceWith } from "../../../core/source/diagnostic.ts";
import { insertAt } from "../../../core/source/edits.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import { atEventArrow, nameOf, parseExpression, parseName } from "./parse-expression.ts";
import type {
  AssignmentSyntax,
  BranchSyntax,
  CommandSyntax,
  EventSyntax,
  ModuleSyntax,
  Name,
  VariableSyntax,
} from "./tree.ts";
import { SLAVE } from "./tree.ts";

const ITEM_STARTS = ["const", "formula", "label", "global", "module", "rewards"];

export function startsItem(token: Token): boolean {
  return ITEM_STARTS.includes(token.text);
}

/** Parses statements up to `closer`. A block that lacks it ends where the next top-level item starts. */
export function parseBlock(cursor: TokenCursor, closer: string, parseStatement: () => void): void {
  const endsBlock = (token: Token): boolean => token.text === closer || startsItem(token);
  while (!cursor.atEnd && !endsBlock(cursor.peek())) cursor.recover(parseStatement, ";", endsBlock);
  cursor.expect(closer);
}

/** After the word `module`. */
export function parseModule(cursor: TokenCursor): ModuleSyntax {
  const first = cursor.previous;
  const name = parseName(cursor, "the module's name");
  const events: EventSyntax[] = [];
  const variables: VariableSyntax[] = [];
  const commands: CommandSyntax[] = [];
  if (cursor.accept("=")) {
    const copy = parseCopy(cursor);
    return { name, events, variables, commands, copy, range: cursor.rangeFrom(first) };
  }
  parseBlock(cursor, "endmodule", () => {
    if (cursor.at("[")) commands.push(parseCommand(cursor));
    else if (cursor.peek(1).text === ":" && cursor.peek().kind === "name") variables.push(parseVariable(cursor));
    else if (cursor.accept("fdelay")) for (const event of parseDelays(cursor)) events.push(event);
    else if (cursor.accept("event")) events.push(parseEvent(cursor));
    else if (cursor.peek().kind === "name") variables.push(parseVariable(cursor));
    else cursor.fail("a variable, an event, a command or 'endmodule'");
  });
  return { name, events, variables, commands, range: cursor.rangeFrom(first) };
}

function parseCopy(cursor: TokenCursor): ModuleSyntax["copy"] {
  const base = parseName(cursor, "the name of the module to copy");
  cursor.expect("[");
  const renames = cursor.list((): [Name, Name] => {
    const from = parseName(cursor, "a name to replace");
    cursor.expect("=");
    return [from, parseName(cursor, "the new name")];
  });
  cursor.expect("]");
  cursor.expect("endmodule");
  return { base, renames };
}

export function parseVariable(cursor: TokenCursor): VariableSyntax {
  const name = parseName(cursor, "the variable's name");
  cursor.expect(":");
  let bounds: VariableSyntax["bounds"];
  const type = cursor.accept("bool") ? "bool" : "int";
  if (type === "int" && !cursor.accept("int")) {
    if (!cursor.accept("[")) cursor.fail("a range such as [0..3], 'int' or 'bool'");
    const low = parseExpression(cursor);
    cursor.expect("..");
    bounds = [low, parseExpression(cursor)];
    cursor.expect("]");
  }
  const initial = cursor.accept("init") && parseExpression(cursor);
  cursor.expect(";");
  return { name, type, bounds, initial, range: cursor.rangeFrom(name.range) };
}

/** `--slave->` would never mean an event of that name. */
function parseEventName(cursor: TokenCursor): Name {
  if (cursor.at(SLAVE)) cursor.fail("the event's name that is not a reserved word");
  return parseName(cursor, "the event's name");
}

function parseDelays(cursor: TokenCursor): EventSyntax[] {
  const first = cursor.previous;
  const events = cursor.list(() => ({
    name: parseEventName(cursor),
    value: cursor.accept("=") && parseExpression(cursor),
  }));
  cursor.expect(";");
  return events.map((event) => ({ ...event, isFixed: true, range: cursor.rangeFrom(first) }));
}

function parseEvent(cursor: TokenCursor): EventSyntax {
  const first = cursor.previous;
  const name = parseEventName(cursor);
  cursor.expect("=");
  const distribution = nameOf(cursor.peek());
  const lawName = LAW_NAMES.find((word) => cursor.accept(word));
  if (lawName) {
    cursor.expect("(");
    const parameters = cursor.argumentList(parseExpression);
    cursor.expect(")");
    const law = { name: lawName, parameters, range: cursor.rangeFrom(distribution.range) };
    cursor.expect(";");
    return { name, isFixed: false, law, range: cursor.rangeFrom(first) };
  }
  if (!cursor.accept("dirac") && !cursor.accept("exponential")) {
    cursor.fail("'dirac', 'exponential', 'uniform', 'erlang' or 'weibull'");
  }
  cursor.expect("(");
  const value = parseExpression(cursor);
  cursor.expect(")");
  cursor.expect(";");
  return { name, isFixed: distribution.text === "dirac", value, range: cursor.rangeFrom(first) };
}

/** `[a]` or `[]`. */
export function parseAction(cursor: TokenCursor): Name | undefined {
  cursor.expect("[");
  const action = cursor.at("]") ? undefined : parseName(cursor, "']' or the name of an action");
  cursor.expect("]");
  return action;
}

function parseCommand(cursor: TokenCursor): CommandSyntax {
  const first = cursor.peek();
  const action = parseAction(cursor);
  const actionRange = cursor.rangeFrom(first);
  const guard = parseExpression(cursor);
  const arrow = cursor.peek();
  let event: Name | undefined;
  if (atEventArrow(cursor)) {
    cursor.next();
    cursor.next();
    event = parseName(cursor, "the name of an event");
  }
  if (!cursor.accept("->")) cursor.fail("'->' or '--event->'");
  const arrowRange = cursor.rangeFrom(arrow);
  const branches = [parseBranch(cursor)];
  for (let plus = cursor.accept("+"); plus; plus = cursor.accept("+")) {
    const [before, after] = [branches[branches.length - 1], parseBranch(cursor)];
    if (!before.weight || !after.weight) throw new InputError([missingWeight(before, plus, after)]);
    branches.push(after);
  }
  cursor.expect(";");
  return { action, actionRange, guard, event, arrowRange, branches, range: cursor.rangeFrom(first) };
}

/** `0.001 : (s'=1) + (t'=1)` is nearly always a slip for `&`. Read as written, it would add a move of rate 1. */
function missingWeight(before: BranchSyntax, plus: Token, after: BranchSyntax): Diagnostic {
  const { range } = after.weight ? before : after;
  const message = "syntax error: expected a weight and ':' before this update, as the command has several branches";
  const written = new Set(before.assignments.map(({ variable }) => variable.text));
  const canJoin =
    !after.weight &&
    written.size > 0 &&
    after.assignments.length > 0 &&
    after.assignments.every(({ variable }) => !written.has(variable.text));
  if (canJoin) {
    return {
      severity: "error",
      message: `${message}; '&' joins the updates of one branch`,
      range,
      fix: replaceWith(plus, "&"),
    };
  }
  return {
    severity: "error",
    message,
    range,
    fix: { title: "Give it the weight 1", edits: [insertAt(range.start, "1 : ")] },
  };
}

function atUpdate(cursor: TokenCursor): boolean {
  if (cursor.at("true")) return [";", "+"].includes(cursor.peek(1).text);
  return cursor.at("(") && cursor.peek(2).text === "'";
}

function parseBranch(cursor: TokenCursor): BranchSyntax {
  const first = cursor.peek();
  const weight = atUpdate(cursor) ? undefined : parseExpression(cursor);
  if (weight && !cursor.accept(":")) cursor.fail("':' and an update such as (s'=1)");
  const update = cursor.peek();
  const assignments: AssignmentSyntax[] = [];
  if (!cursor.accept("true")) {
    do assignments.push(parseAssignment(cursor));
    while (cursor.accept("&"));
  }
  return { weight, assignments, updateRange: cursor.rangeFrom(update), range: cursor.rangeFrom(first) };
}

function parseAssignment(cursor: TokenCursor): AssignmentSyntax {
  const first = cursor.accept("(") ?? cursor.fail("an update such as (s'=1)");
  const variable = parseName(cursor, "the name of a variable");
  cursor.expect("'");
  cursor.expect("=");
  const value = parseExpression(cursor);
  cursor.expect(")");
  return { variable, value, range: cursor.rangeFrom(first) };
}
