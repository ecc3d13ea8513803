import { proxy, type Remote } from "comlink";
import type { Limits, Progress } from "../core/runtime/context.ts";
import { CancelledError } from "../core/runtime/errors.ts";
import {
  outputOf,
  replyForError,
  type Subtask,
  type TaskHost,
  type TaskListener,
  type TaskReply,
  type TaskRequest,
} from "./protocol.ts";
import type { TaskInput, TaskName, TaskOutput } from "./tasks/registry.ts";

export interface WorkerHandle {
  readonly host: Remote<TaskHost>;
  terminate(): void;
}

/** Starts a worker. It calls `onCrash` if the worker fails to load or dies. */
export type Spawn = (onCrash: (error: Error) => void) => WorkerHandle;

export interface TaskOptions {
  readonly signal?: AbortSignal;
  readonly limits?: Partial<Limits>;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPartial?: (partial: unknown) => void;
}

export interface LaneOptions {
  /** How many subtasks the task may have under way. It holds its worker meanwhile, so few tasks may have any. */
  readonly lanes?: number;
  /** The tasks of one lane go to one worker, if that is free. */
  readonly lane?: number;
}

interface Job {
  readonly lane?: number;
  readonly request: TaskRequest;
  readonly onEvent: TaskListener;
  readonly resolve: (reply: TaskReply) => void;
  readonly reject: (error: Error) => void;
  /** Of two jobs that do not fit in memory together, the one with the lower number goes first. */
  readonly number: number;
  /** The most bytes that it has claimed, in this attempt or in one that had to give way. */
  claim: number;
  subtasks: number;
  isCancelled?: boolean;
}

interface Slot {
  readonly worker: WorkerHandle;
  job?: Job;
  /** What it ran last, and so what its caches and compiled code are warm for. */
  lastTask?: string;
  /** The most that one of its jobs has claimed. Its caches may go on holding that much. */
  held: number;
}

// A cancelled task that ends within this time keeps its worker, caches and all.
const GRACE_MILLISECONDS = 150;

function groupOf(task: string): string {
  return task.split("/")[0];
}

function workOf({ request, lane }: Job): string {
  return lane === undefined ? request.name : `${request.name} ${lane}`;
}

/** It holds memory and works. A job that waits for its subtasks does not count: they could never go before it. */
function isClaiming({ job, held }: Slot): boolean {
  return job !== undefined && job.subtasks === 0 && held > 0;
}

/** Runs tasks on up to `size` workers, which it starts when they are first needed. */
export class WorkerPool {
  readonly size: number;
  private readonly spawn: Spawn;
  private readonly slots = new Set<Slot>();
  private readonly queue = new Set<Job>();
  private readonly sharesMemory: boolean;
  private jobCount = 0;

  /** With `sharesMemory`, the tasks' memory limit is for all workers together, and not for each. */
  constructor(spawn: Spawn, size: number, { sharesMemory = false } = {}) {
    this.sharesMemory = sharesMemory;
    this.spawn = spawn;
    this.size = size;
  }

  /** Rejects with CancelledError as soon as the signal fires, and with the task's own InputError or LimitError. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { signal, limits, onProgress, onPartial, lanes, lane }: TaskOptions & LaneOptions = {},
  ): Promise<TaskOutput<Name>> {
    if (signal?.aborted) throw new CancelledError();
    const cancelled = typeof SharedArrayBuffer === "undefined" ? undefined : new Int32Array(new SharedArrayBuffer(4));
    const over = new AbortController();
    let cancel = (): void => {};
    const onEvent: TaskListener = (event) => {
      if ("subtask" in event) return this.runSubtask(event.subtask, { signal: over.signal, limits, onProgress });
      // Events have a channel of their own, and may come after the reply.
      if (over.signal.aborted) return;
      if ("progress" in event) onProgress?.(event.progress);
      else if ("partial" in event) onPartial?.(event.partial);
    };
    try {
      const reply = await new Promise<TaskReply>((resolve, reject) => {
        const request = { name, input, limits, cancelled, lanes };
        const job: Job = { request, lane, onEvent, resolve, reject, number: this.jobCount++, claim: 0, subtasks: 0 };
        cancel = () => this.cancel(job);
        signal?.addEventListener("abort", cancel);
        this.queue.add(job);
        this.dispatch();
      });
      return outputOf(reply) as TaskOutput<Name>;
    } finally {
      over.abort();
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Ends every worker, and cancels what they and the queue hold. */
  close(): void {
    for (const job of this.queue) job.reject(new CancelledError());
    this.queue.clear();
    for (const slot of [...this.slots]) this.discard(slot, new CancelledError());
  }

  private runSubtask({ name, input, lane }: Subtask, options: TaskOptions): Promise<TaskReply> {
    const done = (output: unknown): TaskReply => ({ status: "done", output });
    return this.run(name as TaskName, input as never, { ...options, lane }).then(done, replyForError);
  }

  private dispatch(): void {
    for (const job of this.queue) {
      if (job.claim > 0 && this.hasRival()) continue;
      const idle = [...this.slots].filter((slot) => !slot.job);
      const warm = idle.find(({ lastTask }) => lastTask === workOf(job));
      // While there is room, a worker is not lent to a lane or to another group, whose task may get it ended.
      const related = idle.find(
        ({ lastTask = "" }) => job.lane === undefined && groupOf(lastTask) === groupOf(workOf(job)),
      );
      const slot = warm ?? related ?? this.addSlot() ?? idle.at(-1);
      if (!slot) return;
      this.queue.delete(job);
      void this.start(slot, job);
    }
  }

  private addSlot(): Slot | undefined {
    if (this.slots.size >= this.size) return undefined;
    const slot: Slot = { worker: this.spawn((error) => this.discard(slot, error)), held: 0 };
    this.slots.add(slot);
    return slot;
  }

  private async start(slot: Slot, job: Job): Promise<void> {
    slot.job = job;
    slot.lastTask = workOf(job);
    slot.held = Math.max(slot.held, job.claim);
    const onEvent: TaskListener = (event) => {
      if ("claim" in event) this.claim(slot, job, event.claim);
      if (!("subtask" in event)) return job.onEvent(event);
      job.subtasks++;
      return job.onEvent(event)?.finally(() => job.subtasks--);
    };
    await slot.worker.host.run(job.request, proxy(onEvent)).then(job.resolve, job.reject);
    slot.job = undefined;
    this.dispatch();
  }

  /** Whether a job that is known to need much memory must wait for another that does. */
  private hasRival(): boolean {
    return [...this.slots].some((slot) => isClaiming(slot) && slot.job?.claim !== 0);
  }

  /**
   * Keeps the workers within one budget. Only ending a worker gives its memory back: first the idle ones, and then the
   * latest jobs, which start again later. The earliest always goes on, so each job has the whole budget in the end.
   */
  private claim(claimant: Slot, job: Job, bytes: number): void {
    if (!this.sharesMemory || !this.slots.has(claimant)) return;
    job.claim = Math.max(job.claim, bytes);
    claimant.held = Math.max(claimant.held, bytes);
    const slots = [...this.slots];
    const budget =
      Math.max(...[job, ...slots.map((slot) => slot.job)].map((each) => each?.request.limits?.memoryBytes ?? 0)) ||
      Infinity;
    const idle = slots.filter((slot) => !slot.job && slot.held > 0).sort((a, b) => b.held - a.held);
    const busy = slots.filter(isClaiming).sort((a, b) => (b.job?.number ?? 0) - (a.job?.number ?? 0));
    let total = slots.reduce((sum, { held }) => sum + held, 0);
    for (const slot of [...idle, ...busy.slice(0, -1)]) {
      if (total <= budget) break;
      total -= slot.held;
      this.slots.delete(slot);
      slot.worker.terminate();
      if (slot.job && !slot.job.isCancelled) this.queue.add(slot.job);
    }
    this.dispatch();
  }

  /** A busy worker hears no message: it sees the shared flag or, where there is none, is ended. */
  private cancel(job: Job): void {
    job.isCancelled = true;
    job.reject(new CancelledError());
    if (this.queue.delete(job)) return;
    if (job.request.cancelled) Atomics.store(job.request.cancelled, 0, 1);
    setTimeout(() => {
      const slot = [...this.slots].find((candidate) => candidate.job === job);
      if (slot) this.discard(slot, new CancelledError());
    }, GRACE_MILLISECONDS);
  }

  private discard(slot: Slot, reason: Error): void {
    if (!this.slots.delete(slot)) return;
    slot.worker.terminate();
    slot.job?.reject(reason);
    this.dispatch();
  }
}
