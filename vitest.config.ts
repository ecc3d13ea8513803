import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts", "scripts/**/*.test.ts"],
    // Generous, because no test measures speed: this only ends a hang.
    testTimeout: 120_000,
    isolate: false,
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: "100%",
  },
});
