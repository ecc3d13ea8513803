import type { ReactNode } from "react";
import * as Aria from "react-aria-components";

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

export function Tabs({ label, tabs, chosen, onChoose, actions, className = "" }: TabsProps): ReactNode {
  const tab = tabs.find(({ id }) => id === chosen) ?? tabs[0];
  return (
    <Aria.Tabs className={`tabs ${className}`} selectedKey={tab.id} onSelectionChange={(id) => onChoose(String(id))}>
      <div className="tab-bar">
        <Aria.TabList className="tab-list" aria-label={label}>
          {tabs.map(({ id, title }) => (
            <Aria.Tab key={id} id={id} className="tab">
              {title}
            </Aria.Tab>
          ))}
        </Aria.TabList>
        {actions}
      </div>
      <Aria.TabPanel key={tab.id} id={tab.id} className="tab-panel">
        {tab.content}
      </Aria.TabPanel>
    </Aria.Tabs>
  );
}
