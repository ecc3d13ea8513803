import { type ReactNode, useMemo } from "react";
import { renderMarkdown } from "../../core/text/markdown.ts";

export function Prose({ markdown }: { markdown: string }): ReactNode {
  const html = useMemo(() => ({ __html: renderMarkdown(markdown) }), [markdown]);
  // biome-ignore lint/security/noDangerouslySetInnerHtml: renderMarkdown lets no markup through
  return <div className="lesson-prose" dangerouslySetInnerHTML={html} />;
}
