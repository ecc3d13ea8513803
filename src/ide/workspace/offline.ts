import { create } from "zustand";
import { useActivity } from "../tasks/activity.ts";
import { workspace } from "./documents.ts";

// Caching fetches the whole site, so it waits for the first numbers and for the editor.
const AFTER_ANSWER_MILLISECONDS = 1500;
const MAX_WAIT_MILLISECONDS = 8000;
const UPDATE_CHECK_MILLISECONDS = 3600_000;

/** Present once a new release is in the cache. The page never reloads unless the user asks. */
export const useUpdate = create<{ apply?: () => Promise<void> }>(() => ({}));

function offerUpdate(registration: ServiceWorkerRegistration): void {
  const apply = async (): Promise<void> => {
    await workspace.flush();
    // Another tab may have let the new release take over already.
    if (!registration.waiting) return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting.postMessage({ type: "SKIP_WAITING" });
  };
  useUpdate.setState({ apply });
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register("sw.js");
  const check = (): void => {
    if (registration.waiting && registration.active) offerUpdate(registration);
  };
  const watchInstallation = (): void => registration.installing?.addEventListener("statechange", check);
  check();
  watchInstallation();
  registration.addEventListener("updatefound", watchInstallation);
  setInterval(() => registration.update().catch(() => {}), UPDATE_CHECK_MILLISECONDS);
}

function firstAnswer(): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, MAX_WAIT_MILLISECONDS);
    const stop = useActivity.subscribe(({ hasAnswered }) => {
      if (!hasAnswered) return;
      stop();
      setTimeout(resolve, AFTER_ANSWER_MILLISECONDS);
    });
  });
}

/** Caches the site for use offline, where the browser allows that: over HTTPS, or from this computer. */
export async function startOffline(): Promise<void> {
  if (!import.meta.env.PROD) return;
  await firstAnswer();
  await register().catch(() => {});
}
