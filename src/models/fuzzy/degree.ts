import { formatRational, rational } from "../../core/algebra/rational.ts";
import { MAX_PRECISION } from "./model.ts";

/** A degree as an exact fraction in lowest terms: "5/8". */
export function formatFraction(degree: number): string {
  return formatRational(rational(BigInt(degree * 2 ** MAX_PRECISION), 2n ** BigInt(MAX_PRECISION)));
}
