import type { ReactNode } from "react";
import { countLeft, type Knowledge, type SecretKnowledge } from "../../../models/confidentiality/knowledge.ts";

const MAX_SECRETS = 6;

/** The values that were possible at the start, with those that are ruled out struck through. */
function Values({ now, start }: { now: SecretKnowledge; start: SecretKnowledge }): ReactNode {
  return (start.values ?? now.values ?? []).map((value) =>
    now.values?.includes(value) ? <span key={value}>{value}</span> : <del key={value}>{value}</del>,
  );
}

export function KnowledgeList({ now, start }: { now: Knowledge; start: Knowledge }): ReactNode {
  if (now.of === 1) return null;
  const secrets = now.secrets
    .map((secret, i) => ({ now: secret, start: start.secrets[i] }))
    .filter((each, i) => i < MAX_SECRETS || each.now.left < each.now.of);
  const isOneSecret = now.secrets.length === 1 && now.secrets[0].of === now.of;
  return (
    <ul className="mt-knowledge" aria-label="What the attacker knows">
      {secrets.map((each) => (
        <li key={each.now.name} className={each.now.left < each.now.of ? "narrowed" : undefined}>
          <p>{countLeft(each.now.name, each.now)}</p>
          <Values {...each} />
        </li>
      ))}
      {!isOneSecret && (
        <li className={now.left < now.of ? "narrowed" : undefined}>
          <p>{countLeft("starts", now)}</p>
        </li>
      )}
    </ul>
  );
}
