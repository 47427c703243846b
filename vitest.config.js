import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "offline", include: ["test/**/*.test.js"], exclude: ["test/install/"], testTimeout: 60_000 } },
      { test: { name: "install", include: ["test/install/*.test.js"], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
