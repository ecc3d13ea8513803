import { MEBIBYTE } from "../runtime/context.ts";

/** Keeps results between calls, and lets go of those used longest ago once their sizes pass its capacity. */
export class BoundedCache {
  private readonly entries = new Map<string, { readonly value: unknown; readonly bytes: number }>();
  private readonly capacity: number;
  private bytes = 0;

  constructor(capacity = 128 * MEBIBYTE) {
    this.capacity = capacity;
  }

  /** The key must fix the type of its value. */
  get<T>(key: string): T | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value as T;
  }

  set(key: string, value: unknown, valueBytes: number): void {
    this.remove(key);
    const bytes = valueBytes + 2 * key.length;
    if (bytes > this.capacity) return;
    this.entries.set(key, { value, bytes });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.capacity) break;
      this.remove(oldest);
    }
  }

  private remove(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
