import { type KeyboardEvent, type ReactNode, useId } from "react";

export interface Tab {
  readonly id: string;
  readonly title: string;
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

/** Not React Aria's, which search the whole panel for focusable elements on each change: a third of an edit's cost. */
export function Tabs({ label, tabs, chosen, onChoose, actions, className = "" }: TabsProps): ReactNode {
  const prefix = useId();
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
              aria-selected={place === index}
              aria-controls={place === index ? `${prefix}panel` : undefined}
              tabIndex={place === index ? 0 : -1}
              onClick={() => onChoose(id)}
            >
              {title}
            </button>
          ))}
        </div>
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
