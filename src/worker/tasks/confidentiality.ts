import type { Context } from "../../core/runtime/context.ts";
import { type ConfidentialityAnswer, type ConfidentialityQuery, check } from "../../models/confidentiality/check.ts";
import { type GridColumn, verdictGrid } from "../../models/confidentiality/grid.ts";
import { observe } from "../../models/confidentiality/observe.ts";
import { statePicture } from "../../models/confidentiality/picture/picture.ts";

export const tasks = {
  check: ({ text, ...query }: ConfidentialityQuery & { text: string }, context: Context): ConfidentialityAnswer =>
    check(text, query, context),
  grid: ({ text, quantum }: { text: string; quantum: number }, context: Context): GridColumn[] =>
    verdictGrid(text, quantum, context),
  observe,
  picture: statePicture,
};
