import { makeReport } from "../../report/make-report.ts";

export const tasks = { make: makeReport };
