import { CircleHelp, Command as CommandIcon, PanelLeft, Redo2, SunMoon, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useStore } from "zustand";
import { modelKind } from "../../models/kinds.ts";
import { IconButton } from "../controls/buttons.tsx";
import { MenuButton } from "../controls/overlays.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { HELP_COMMANDS, TourOffer } from "../help/commands.tsx";
import { type Command, useCommands } from "../services/commands.ts";
import { usePresenter, useSettings, useSidebar } from "../services/settings.ts";
import { IS_EMBEDDED } from "../share/address.ts";
import { OpenInFullButton, ShareMenu } from "../share/share-menu.tsx";
import { FileMenu, SaveState } from "../workspace/file-menu.tsx";
import { CommandPalette, ShortcutSheet } from "./command-palette.tsx";

function DocumentBar({ model }: { model: ModelDocument }): ReactNode {
  const name = useStore(model.store, (state) => state.name);
  const canUndo = useStore(model.store, (state) => state.canUndo);
  const canRedo = useStore(model.store, (state) => state.canRedo);
  useCommands("Edit", [
    { id: "undo", title: "Undo", keys: ["Mod+Z"], run: () => model.undo() },
    { id: "redo", title: "Redo", keys: ["Mod+Shift+Z", "Mod+Y"], run: () => model.redo() },
  ]);
  return (
    <>
      <title>{`${name} · Faultline`}</title>
      <h1>{name}</h1>
      <span className="muted wide-only">{modelKind(model.kind).title}</span>
      {!IS_EMBEDDED && <SaveState id={model.id} />}
      <span className="spacer" />
      {!IS_EMBEDDED && <TourOffer />}
      <IconButton icon={Undo2} label="Undo" shortcut="Mod+Z" disabled={!canUndo} onClick={() => model.undo()} />
      <IconButton icon={Redo2} label="Redo" shortcut="Mod+Shift+Z" disabled={!canRedo} onClick={() => model.redo()} />
      {IS_EMBEDDED ? (
        <OpenInFullButton model={model} />
      ) : (
        <>
          <FileMenu id={model.id} />
          <ShareMenu model={model} />
        </>
      )}
    </>
  );
}

function useAppearanceCommands(): Command[] {
  const { hasLargeType, hidesNumbers } = usePresenter();
  return [
    { id: "light-theme", title: "Light theme", run: () => useSettings.setState({ theme: "light" }) },
    { id: "dark-theme", title: "Dark theme", run: () => useSettings.setState({ theme: "dark" }) },
    { id: "system-theme", title: "The system's theme", run: () => useSettings.setState({ theme: "system" }) },
    {
      id: "presenter",
      title: hasLargeType ? "Leave presenter mode" : "Presenter mode: large type",
      words: "projector zoom font",
      keys: ["Mod+Alt+P"],
      run: () => usePresenter.setState({ hasLargeType: !hasLargeType }),
    },
    {
      id: "hide-numbers",
      title: hidesNumbers ? "Show the numbers" : "Hide the numbers, for a class to guess",
      keys: ["Mod+Alt+H"],
      run: () => usePresenter.setState({ hidesNumbers: !hidesNumbers }),
    },
  ];
}

export function Header({ model }: { model?: ModelDocument }): ReactNode {
  const [showsSidebar, toggleSidebar] = useSidebar();
  const [dialog, setDialog] = useState<"palette" | "shortcuts">();
  const close = (): void => setDialog(undefined);
  const appearance = useAppearanceCommands();
  const help: Command[] = [
    { id: "all-commands", title: "All commands", keys: ["Mod+K", "Mod+Shift+P"], run: () => setDialog("palette") },
    { id: "keyboard-shortcuts", title: "Keyboard shortcuts", keys: ["?"], run: () => setDialog("shortcuts") },
    ...HELP_COMMANDS,
  ];
  useCommands("View", [
    { id: "sidebar", title: "Show or hide the sidebar", keys: ["Mod+B"], run: toggleSidebar },
    ...appearance,
  ]);
  useCommands("Help", help);
  return (
    <header className="header">
      {!IS_EMBEDDED && (
        <IconButton
          icon={PanelLeft}
          label="Models, examples and lessons"
          shortcut="Mod+B"
          aria-expanded={showsSidebar}
          onClick={toggleSidebar}
        />
      )}
      <span className="brand">
        <img src="icon.svg" alt="" width={20} height={20} />
        <span className="wide-only">Faultline</span>
      </span>
      {model ? <DocumentBar model={model} /> : <span className="spacer" />}
      <IconButton icon={CommandIcon} label="All commands" shortcut="Mod+K" onClick={() => setDialog("palette")} />
      <MenuButton icon={SunMoon} label="Appearance" commands={appearance} />
      <MenuButton icon={CircleHelp} label="Help" commands={help} />
      {dialog === "palette" && <CommandPalette onClose={close} />}
      {dialog === "shortcuts" && <ShortcutSheet onClose={close} />}
    </header>
  );
}
