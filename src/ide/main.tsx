import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/overlays.css";
import "./styles/results.css";
import "./styles/shell.css";
import "./workspace/workspace.css";
import { App } from "./app/app.tsx";
import { loadExtras } from "./app/load-extras.ts";
import { isFirstVisit, startWorkspace } from "./app/start.tsx";
import { warmUp } from "./kinds/warm-up.ts";
import { startSettings } from "./services/settings.ts";

if (isFirstVisit()) warmUp();
loadExtras(isFirstVisit());
startSettings();
void startWorkspace();
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
