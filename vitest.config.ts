import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts", "scripts/**/*.test.ts"],
    // Generous, because no test measures speed: this only ends a hang.
    testTimeout: 120_000,
    isolate: false,
  },
});
