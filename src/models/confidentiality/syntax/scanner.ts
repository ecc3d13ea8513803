import { Scanner } from "../../../core/text/scanner.ts";

/** `enabled` and `chosen` mean something only in a scheduler's rules, and are free as names. */
const KEYWORDS = `const low high bool true false and or not skip sleep if then else while do atomic await lock unlock
  par in scheduler var when run any init state`;

export const SCANNER = new Scanner({
  symbols: ":= : ; , .. || -> == != <= >= < > = + - * / % ( ) [ ] { }".split(" "),
  number: /[0-9]+/,
  keywords: new Set(KEYWORDS.split(/\s+/)),
});
