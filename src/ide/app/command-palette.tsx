import type { ReactNode } from "react";
import { CommandItem, Dialog } from "../controls/overlays.tsx";
import { useAria } from "../controls/use-aria.ts";
import { type Command, formatShortcut, useCommandGroups } from "../services/commands.ts";

/** The commands on offer now, by the title of their group. */
function currentCommands(): [title: string, commands: Command[]][] {
  const groups = new Map<string, Map<string, Command>>();
  for (const { title, commands } of Object.values(useCommandGroups.getState())) {
    groups.set(
      title,
      new Map([...(groups.get(title) ?? []), ...commands.map((command) => [command.id, command] as const)]),
    );
  }
  return [...groups].map(([title, commands]) => [title, [...commands.values()]]);
}

function hasAllWords(title: string, query: string): boolean {
  return query
    .toLowerCase()
    .split(" ")
    .every((word) => title.toLowerCase().includes(word));
}

export function CommandPalette({ onClose }: { onClose: () => void }): ReactNode {
  const Aria = useAria();
  if (!Aria) return null;
  return (
    <Aria.ModalOverlay className="backdrop" isOpen isDismissable onOpenChange={onClose}>
      <Aria.Modal className="modal">
        <Aria.Dialog className="dialog command-palette" aria-label="Commands">
          <Aria.Autocomplete filter={hasAllWords}>
            <Aria.TextField aria-label="Search the commands" autoFocus>
              <Aria.Input placeholder="Type a command" />
            </Aria.TextField>
            <Aria.Menu
              className="menu"
              aria-label="Commands"
              renderEmptyState={() => <p className="empty">No such command.</p>}
            >
              {currentCommands().map(([title, commands]) => (
                <Aria.MenuSection key={title}>
                  <Aria.Header>{title}</Aria.Header>
                  {commands.map((command) => (
                    <CommandItem key={command.id} id={`${title}/${command.id}`} command={command} onDone={onClose} />
                  ))}
                </Aria.MenuSection>
              ))}
            </Aria.Menu>
          </Aria.Autocomplete>
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  );
}

const EDITOR_KEYS = [
  ["Complete", "Mod+Space"],
  ["Go to the definition", "F12"],
  ["Rename everywhere", "F2"],
  ["Go to the next problem", "F8"],
  ["Comment lines in or out", "Mod+/"],
  ["Find and replace", "Mod+F"],
  ["Leave the editor", "Escape, Tab"],
].map(([title, keys]) => ({ title, keys: [keys] }));

export function ShortcutSheet({ onClose }: { onClose: () => void }): ReactNode {
  const groups = [...currentCommands(), ["Text", EDITOR_KEYS] as const]
    .map(([title, commands]) => ({
      title,
      rows: commands.flatMap(({ title: name, keys }) => (keys?.length ? [{ name, keys }] : [])),
    }))
    .filter(({ rows }) => rows.length > 0);
  return (
    <Dialog title="Keyboard shortcuts" isWide onClose={onClose}>
      <div className="shortcut-sheet">
        {groups.map(({ title, rows }) => (
          <section key={title}>
            <h3>{title}</h3>
            {rows.map(({ name, keys }) => (
              <p key={name}>
                {name} <kbd>{formatShortcut(keys[0])}</kbd>
              </p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
