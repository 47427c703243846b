import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Most tests wait on a child process, so a worker for every core is not too many.
    maxWorkers: "100%",
    globalSetup: "test/support/installed.js",
    projects: [
      {
        test: {
          name: "offline",
          include: ["test/**/*.test.js"],
          exclude: ["test/install/", "test/frameworks/"],
          testTimeout: 60_000,
          // Loading ESLint and the plugin anew would take longer than most files' tests do.
          isolate: false,
        },
      },
      { test: { name: "frameworks", include: ["test/frameworks/*.test.js"], testTimeout: 600_000 } },
      { test: { name: "install", include: ["test/install/*.test.js"], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
