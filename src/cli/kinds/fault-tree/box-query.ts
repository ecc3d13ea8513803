import { InputError } from "../../../core/runtime/errors.ts";
import type { BoxQuery } from "../../../models/fault-tree/engines/index.ts";
import { type Flags, parseNumber } from "../../flags.ts";
import { queryFromFlags } from "./query.ts";

export function boxQueryFromFlags(flags: Flags): BoxQuery {
  const ranges = Object.entries(flags.assignments("param")).map(([name, text]) => {
    const ends = text.split(":");
    if (ends.length !== 2) throw new InputError(`--param takes NAME=LOW:HIGH, such as x=0.1:2, not "${name}=${text}"`);
    return [name, ends.map((end) => parseNumber(end, `--param ${name}`))];
  });
  return { ...queryFromFlags(flags), ranges: Object.fromEntries(ranges) };
}
