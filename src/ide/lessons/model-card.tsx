import { Eye, RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import { useStore } from "zustand";
import type { LessonModel } from "../../lessons/exercise.ts";
import { Button, IconButton } from "../controls/buttons.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { notify } from "../services/messages.ts";
import { showModel, useShownDocument } from "./lesson-models.ts";

function Reset({ model, shown }: { model: LessonModel; shown: ModelDocument }): ReactNode {
  const isChanged = useStore(shown.store, ({ text }) => text !== model.text);
  const reset = (): void => {
    shown.setText(model.text);
    notify("The model is as the lesson gives it", { action: { title: "Undo", run: () => shown.undo() } });
  };
  return <IconButton icon={RotateCcw} label="Start again" disabled={!isChanged} onClick={reset} />;
}

interface ModelCardProps {
  readonly model: LessonModel;
  /** The verb of the button that puts the model on screen. */
  readonly action: string;
  readonly badge?: ReactNode;
  readonly children?: ReactNode;
}

/** Stands in the text for a model, which itself is shown beside it. */
export function ModelCard({ model, action, badge, children }: ModelCardProps): ReactNode {
  const shown = useShownDocument(model);
  return (
    <section className={`lesson-card ${shown ? "shown" : ""}`} aria-label={model.name}>
      <header>
        <span className="mono">{model.name}</span>
        {badge}
        {shown && <Reset model={model} shown={shown} />}
        <Button
          icon={shown && Eye}
          variant={shown ? "quiet" : "primary"}
          aria-pressed={!!shown}
          onClick={() => showModel(model)}
        >
          {shown ? "Shown" : action}
        </Button>
      </header>
      {children}
    </section>
  );
}
