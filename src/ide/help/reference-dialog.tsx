import { type MouseEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { renderMarkdown } from "../../core/text/markdown.ts";
import { type KindId, MODEL_KINDS } from "../../models/kinds.ts";
import { closeDialog } from "../controls/dialog-host.tsx";
import { Dialog } from "../controls/overlays.tsx";
import { notifyFailure } from "../services/failures.ts";
import "./help.css";

const PAGES = import.meta.glob<string>("/docs/**/*.md", { query: "?raw", import: "default" });

const REFERENCES: Readonly<Record<KindId, string>> = {
  "fault-tree": "/docs/fault-trees/language.md",
  fdctmc: "/docs/timeouts/reference.md",
  fuzzy: "/docs/fuzzy/reference.md",
  confidentiality: "/docs/confidentiality/reference.md",
};

/** A page of the manual, and a heading in it. */
interface Place {
  readonly path: string;
  readonly slug?: string;
}

function usePage(path: string): string | undefined {
  const [page, setPage] = useState<{ path: string; html: string }>();
  useEffect(() => {
    let isWanted = true;
    const loading = PAGES[path]?.() ?? Promise.resolve("This page is not part of the manual.");
    loading.then((text) => isWanted && setPage({ path, html: renderMarkdown(text) }), notifyFailure);
    return () => {
      isWanted = false;
    };
  }, [path]);
  return page?.path === path ? page.html : undefined;
}

export default function ReferenceDialog({ kind }: { kind: KindId }): ReactNode {
  const [place, setPlace] = useState<Place>({ path: REFERENCES[kind] });
  const [sections, setSections] = useState<{ slug?: string; title: string }[]>([]);
  const article = useRef<HTMLElement>(null);
  const html = usePage(place.path);
  useEffect(() => {
    if (html === undefined || !article.current) return;
    const headings = [...article.current.querySelectorAll<HTMLElement>("[data-slug]")];
    const listed = headings.filter(({ tagName }) => tagName === "H2");
    setSections(listed.map(({ dataset, textContent }) => ({ slug: dataset.slug, title: textContent })));
    article.current.scrollTop = headings.find(({ dataset }) => dataset.slug === place.slug)?.offsetTop ?? 0;
  }, [html, place]);
  const followLink = (event: MouseEvent): void => {
    const target = (event.target as Element).closest<HTMLElement>("[data-page]")?.dataset.page;
    if (target === undefined) return;
    event.preventDefault();
    const { pathname, hash } = new URL(target, `file://${place.path}`);
    setPlace({ path: pathname, slug: hash.slice(1) });
  };
  return (
    <Dialog title="Language reference" isWide onClose={closeDialog}>
      <div className="reference">
        <nav aria-label="Contents">
          {MODEL_KINDS.map(({ id, title }) => (
            <button
              type="button"
              key={id}
              className="sidebar-item reference-kind"
              aria-current={place.path === REFERENCES[id]}
              onClick={() => setPlace({ path: REFERENCES[id] })}
            >
              {title}
            </button>
          ))}
          <hr />
          {sections.map(({ slug, title }) => (
            <button
              type="button"
              key={slug}
              className="sidebar-item"
              title={title}
              onClick={() => setPlace({ ...place, slug })}
            >
              {title}
            </button>
          ))}
        </nav>
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: it hears the links in it, which Enter clicks too */}
        <article
          ref={article}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
          tabIndex={0}
          onClick={followLink}
          // biome-ignore lint/security/noDangerouslySetInnerHtml: renderMarkdown lets no markup through
          dangerouslySetInnerHTML={{ __html: html ?? "" }}
        />
      </div>
    </Dialog>
  );
}
