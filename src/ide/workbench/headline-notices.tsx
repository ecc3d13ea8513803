import type { ReactNode } from "react";
import { createPortal } from "react-dom";
import { create } from "zustand";

const usePlace = create<{ element?: HTMLElement }>(() => ({}));

/** Passing messages stand on top of the place, so they are told its height. */
function holdPlace(element: HTMLElement | null): (() => void) | undefined {
  if (!element) return;
  // A change of theme replaces the whole style of the root.
  const { style } = document.body;
  const observer = new ResizeObserver(() => style.setProperty("--notices-height", `${element.offsetHeight}px`));
  observer.observe(element);
  usePlace.setState({ element });
  return () => {
    observer.disconnect();
    style.removeProperty("--notices-height");
    usePlace.setState({ element: undefined });
  };
}

/** It grows from the foot of its column, so that nothing above it moves. */
export function NoticePlace(): ReactNode {
  return <section className="headline-notices" aria-label="About the results" ref={holdPlace} />;
}

/** What comes and goes about the headline numbers. Under them, it would push the tabs from under the pointer. */
export function HeadlineNotices({ children }: { children: ReactNode }): ReactNode {
  const element = usePlace((state) => state.element);
  return element && createPortal(children, element);
}
