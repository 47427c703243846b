import { joinName } from "../../../source/project/names.js";
import type { Frame } from "../../values/frame.js";
import { exportedNames, exportValue } from "../../values/modules.js";
import type { Value } from "../../values/value.js";
import { nextFileOf } from "./next-files.js";

const FILES = ["", "src/"].flatMap((folder) =>
  ["middleware.ts", "middleware.js", "proxy.ts", "proxy.js"].map((base) => folder + base),
);

/** The function that Next.js runs before the route of a file, if its application has one. */
export function proxyBefore(route: Frame): Value | undefined {
  const { project, name } = route.source;
  const root = nextFileOf(project, name)?.root;
  const file = (root === undefined ? [] : FILES)
    .map((each) => joinName(root ?? "", each))
    .find((each) => project.files.has(each));
  const frame = file === undefined ? undefined : route.module(file);
  const exported = frame && exportedNames(frame).find((each) => ["default", "middleware", "proxy"].includes(each));
  return frame && exported ? exportValue(frame, exported) : undefined;
}
