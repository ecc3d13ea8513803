import { ALL_KEYS, readKeyword } from "./keywords.ts";
import { directiveOf } from "./syntax.ts";

/** Without quotes only if asked, and if the name cannot be taken for anything else. */
export function spellName(name: string, quoted: boolean): string {
  const isPlain = /^[\p{L}_0-9][\p{L}\p{M}0-9_.-]*$/u.test(name);
  const isReserved =
    readKeyword(name) ||
    directiveOf({ text: name, isQuoted: false }) ||
    ALL_KEYS.includes(name.toLowerCase()) ||
    /^(subsystem|use)$/i.test(name);
  return quoted || !isPlain || isReserved ? `"${name}"` : name;
}
