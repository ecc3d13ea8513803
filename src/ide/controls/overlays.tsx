import { type LucideIcon, X } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { PopoverProps } from "react-aria-components";
import { type Command, formatShortcut } from "../services/commands.ts";
import { Button, IconButton } from "./buttons.tsx";
import { useAria } from "./use-aria.ts";

export function CommandItem({ command, id, onDone }: { command: Command; id: string; onDone?: () => void }): ReactNode {
  const Aria = useAria();
  if (!Aria) return null;
  const run = (): void => {
    onDone?.();
    // After the menu has closed and given back the focus, which the command may want to move.
    requestAnimationFrame(() => requestAnimationFrame(command.run));
  };
  return (
    <Aria.MenuItem
      id={id}
      className="menu-item"
      textValue={[command.title, command.words].join(" ").trim()}
      isDisabled={command.isDisabled}
      onAction={run}
    >
      <span>{command.title}</span>
      {command.keys?.[0] && <kbd>{formatShortcut(command.keys[0])}</kbd>}
    </Aria.MenuItem>
  );
}

export function CommandMenu({
  label,
  commands,
  onClose,
}: {
  label: string;
  commands: readonly Command[];
  onClose?: () => void;
}): ReactNode {
  const Aria = useAria();
  if (!Aria) return null;
  return (
    <Aria.Menu className="menu" aria-label={label} autoFocus="first" onClose={onClose}>
      {commands.map((command) => (
        <CommandItem key={command.id} id={command.id} command={command} />
      ))}
    </Aria.Menu>
  );
}

export function Popover(props: PopoverProps): ReactNode {
  const Aria = useAria();
  return Aria && <Aria.Popover {...props} />;
}

interface MenuButtonProps {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly showsLabel?: boolean;
  readonly commands: readonly Command[];
}

/** A plain button until it is opened, as several of these are drawn again on every edit. */
export function MenuButton({ label, icon, showsLabel, commands }: MenuButtonProps): ReactNode {
  const trigger = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        ref={trigger}
        variant="quiet"
        className={showsLabel ? "" : "icon-only"}
        icon={icon}
        title={label}
        aria-label={label}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(true)}
      >
        {showsLabel && <span className="wide-only">{label}</span>}
      </Button>
      {isOpen && (
        <Popover
          className="popover"
          aria-label={label}
          triggerRef={trigger}
          isOpen
          placement="bottom end"
          offset={4}
          onOpenChange={setOpen}
        >
          <CommandMenu label={label} commands={commands} onClose={() => setOpen(false)} />
        </Popover>
      )}
    </>
  );
}

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly isWide?: boolean;
  readonly children: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, isWide, children }: DialogProps): ReactNode {
  const Aria = useAria();
  if (!Aria) return null;
  return (
    <Aria.ModalOverlay className="backdrop" isOpen isDismissable onOpenChange={onClose}>
      <Aria.Modal className={`modal ${isWide ? "wide" : ""}`}>
        <Aria.Dialog className="dialog">
          <header>
            <Aria.Heading slot="title">{title}</Aria.Heading>
            <IconButton icon={X} label="Close" onClick={onClose} />
          </header>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
          <div className="dialog-body" tabIndex={0}>
            {children}
          </div>
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  );
}
