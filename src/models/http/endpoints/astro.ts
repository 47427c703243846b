import { trailOf } from "../../values/value.js";
import { redirects } from "../frameworks/web-response.js";
import { CONTEXT, type Dialect, NEXT } from "../handling/dialect.js";
import { byFile, configOf, dependsOn, exportedEndpoints, pathOfStem } from "./by-file.js";
import { CONTEXT_INPUTS } from "./dialects.js";
import { firstExportOf, hooksInTurn } from "./exported-code.js";

const ASTRO: Dialect = {
  name: "astro",
  argumentsFor: () => [CONTEXT, NEXT],
  inputs: CONTEXT_INPUTS,
  effectOfCall: (callee, call) =>
    callee.origin === CONTEXT.origin && trailOf(callee) === "redirect" ? redirects("init")(call) : undefined,
};

export const astro = byFile({
  name: "Astro",
  config: "astro.config",
  isUsedBy: (file) =>
    configOf(file, "astro.config") !== undefined || (dependsOn(file, "astro") && !dependsOn(file, "next")),
  files: /^src\/pages\/(.+)\.[jt]s$/,
  pathOf: pathOfStem,
  basePath: "base",
  endpointsIn: (frame) => exportedEndpoints(frame, ASTRO, { ALL: "ALL" }),
  hooks: {
    files: /^src\/middleware(?:\/index)?\.[jt]s$/,
    dialect: ASTRO,
    in: (frame) => hooksInTurn(firstExportOf(frame, "onRequest")),
  },
});
