import type { Context } from "../core/runtime/context.ts";
import { InputError } from "../core/runtime/errors.ts";
import type { Diagnostic } from "../core/source/diagnostic.ts";
import type { KindId } from "../models/kinds.ts";
import type { ReportContent } from "./content.ts";
import { reportHtml } from "./html.ts";
import type { ReportRequest } from "./request.ts";

type Reporter = (request: ReportRequest, context: Context) => ReportContent;

const REPORTERS: Readonly<Record<KindId, () => Promise<{ report: Reporter }>>> = {
  "fault-tree": () => import("./kinds/fault-tree/report.ts"),
  fdctmc: () => import("./kinds/fdctmc/report.ts"),
  fuzzy: () => import("./kinds/fuzzy/report.ts"),
  confidentiality: () => import("./kinds/confidentiality/report.ts"),
};

export interface Report {
  readonly html: string;
  readonly warnings: readonly Diagnostic[];
  /** A limit kept one of the main results from being found in full. The page says so too. */
  readonly limit?: string;
}

/** As `sha256sum` gives it for a file in UTF-8 with LF. A browser offers no digest to a page served without HTTPS. */
async function hashOf(text: string): Promise<string | undefined> {
  const digest = await crypto.subtle?.digest("SHA-256", new TextEncoder().encode(text.replaceAll("\r\n", "\n")));
  return digest && Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Analyses a model and writes one self-contained page. Throws an InputError if the model or the query is at fault. */
export async function makeReport(request: ReportRequest, context: Context): Promise<Report> {
  if (request.text.trim() === "") throw new InputError("the model is empty, so there is nothing to report");
  const content = (await REPORTERS[request.kind]()).report(request, context);
  const distinct = new Map(content.warnings.map((warning) => [`${warning.range?.start} ${warning.message}`, warning]));
  const warnings = [...distinct.values()];
  return {
    html: reportHtml(request, { ...content, warnings }, await hashOf(request.text)),
    warnings,
    limit: content.limit,
  };
}
