import { Ellipsis } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useId } from "react";
import { MenuButton } from "./overlays.tsx";

export interface Tab {
  readonly id: string;
  readonly title: string;
  /** More words that find it in the palette. */
  readonly words?: string;
  /** This model has no use for it yet: unless it is chosen, it waits in a menu at the end of the bar. */
  readonly isTucked?: boolean;
  /** For a view that the text should give way to, as it does to the player. */
  readonly needsRoom?: boolean;
  /** Mounted only while its tab is chosen, so a hidden tab computes nothing. */
  readonly content: ReactNode;
}

interface TabsProps {
  readonly label: string;
  readonly tabs: readonly Tab[];
  readonly chosen: string;
  readonly onChoose: (id: string) => void;
  /** Controls at the right of the tabs. */
  readonly actions?: ReactNode;
  readonly className?: string;
}

/** The bar scrolls where the tabs are too many for it. Not `scrollIntoView`, which would scroll the page too. */
function keepInView(tab: HTMLElement | null): void {
  const bar = tab?.parentElement;
  if (!tab?.previousElementSibling || !bar) return;
  bar.scrollLeft = Math.min(
    tab.offsetLeft,
    Math.max(bar.scrollLeft, tab.offsetLeft + tab.offsetWidth - bar.clientWidth),
  );
}

/** Not React Aria's, which search the whole panel for focusable elements on each change: a third of an edit's cost. */
export function Tabs({ label, tabs: all, chosen, onChoose, actions, className = "" }: TabsProps): ReactNode {
  const prefix = useId();
  const tabs = all.filter(({ id, isTucked }) => !isTucked || id === chosen);
  const tucked = all
    .filter((tab) => !tabs.includes(tab))
    .map(({ id, title }) => ({ id, title, run: () => onChoose(id) }));
  const index = Math.max(
    0,
    tabs.findIndex(({ id }) => id === chosen),
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const next = (to + tabs.length) % tabs.length;
    onChoose(tabs[next].id);
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div className={`tabs ${className}`}>
      <div className="tab-bar">
        <div role="tablist" className="tab-list" aria-label={label} onKeyDown={onKeyDown}>
          {tabs.map(({ id, title }, place) => (
            <button
              type="button"
              role="tab"
              key={id}
              id={`${prefix}${place}`}
              className="tab"
              ref={place === index ? keepInView : undefined}
              aria-selected={place === index}
              aria-controls={place === index ? `${prefix}panel` : undefined}
              tabIndex={place === index ? 0 : -1}
              onClick={() => onChoose(id)}
            >
              {title}
            </button>
          ))}
        </div>
        {tucked.length > 0 && <MenuButton icon={Ellipsis} label={`More ${label.toLowerCase()}`} commands={tucked} />}
        <span className="spacer" />
        {actions}
      </div>
      <div
        role="tabpanel"
        key={tabs[index].id}
        id={`${prefix}panel`}
        className="tab-panel"
        aria-labelledby={`${prefix}${index}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
        tabIndex={0}
      >
        {tabs[index].content}
      </div>
    </div>
  );
}
