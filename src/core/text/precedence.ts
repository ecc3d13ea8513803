/** What the parser needs of a source of tokens. A `TokenCursor` is one. */
export interface Tokens {
  peek(): { readonly text: string };
  next(): { readonly text: string };
  /** Runs one level of a recursive rule, or refuses if there are too many. */
  nested<T>(parse: () => T): T;
}

/** Operators that bind alike. */
export interface Level {
  /**
   * A `chain` such as `a - b + c` is handed over whole, so that a sum of many terms needs no deep recursion.
   * `right` groups `a ^ b ^ c` as `a ^ (b ^ c)`. A `prefix` stands only where its level is expected, and a
   * `free-prefix` also after an operator that binds more tightly, as in `2 ^ -n`.
   */
  readonly form: "chain" | "right" | "prefix" | "free-prefix";
  readonly operators: readonly string[];
}

type TokenOf<Source extends Tokens> = ReturnType<Source["next"]>;

export interface Grammar<Source extends Tokens, Node> {
  /** Loosest first. */
  readonly levels: readonly Level[];
  /** Parses what holds no operator outside brackets. */
  operand(source: Source): Node;
  prefix(operator: TokenOf<Source>, operand: Node, source: Source): Node;
  /** There is one operator between each two operands, and all are of one level. */
  infix(operands: Node[], operators: TokenOf<Source>[], source: Source): Node;
  /** Whether the infix operator ahead is one here, after `earlier` others in its chain. It may throw to refuse it. */
  admits?(source: Source, earlier: number): boolean;
}

/** A parser of the longest expression ahead, by precedence climbing. */
export function operatorParser<Source extends Tokens, Node>(grammar: Grammar<Source, Node>): (source: Source) => Node {
  const { levels } = grammar;
  const [prefixLevels, infixLevels] = [new Map<string, number>(), new Map<string, number>()];
  for (const [level, { form, operators }] of levels.entries()) {
    for (const operator of operators) (form.endsWith("prefix") ? prefixLevels : infixLevels).set(operator, level);
  }
  const take = (source: Source): TokenOf<Source> => source.next() as TokenOf<Source>;
  const infixAhead = (source: Source): number => infixLevels.get(source.peek().text) ?? -1;
  const nested = (source: Source, loosest: number): Node => source.nested(() => parse(source, loosest));

  function parse(source: Source, loosest: number): Node {
    let left = parsePrefixed(source, loosest);
    for (let level = infixAhead(source); level >= loosest; level = infixAhead(source)) {
      const operands = [left];
      const operators: TokenOf<Source>[] = [];
      while (infixAhead(source) === level && (grammar.admits?.(source, operators.length) ?? true)) {
        operators.push(take(source));
        operands.push(levels[level].form === "right" ? nested(source, level) : parse(source, level + 1));
      }
      if (operators.length === 0) break;
      left = grammar.infix(operands, operators, source);
    }
    return left;
  }

  function parsePrefixed(source: Source, loosest: number): Node {
    const level = prefixLevels.get(source.peek().text);
    if (level === undefined || (level < loosest && levels[level].form === "prefix")) return grammar.operand(source);
    const operator = take(source);
    return grammar.prefix(operator, nested(source, level), source);
  }

  return (source) => parse(source, 0);
}
