import type { Project } from "../../source/project/project.js";
import { readSource, Source } from "../../source/project/source.js";
import { isOnlyForTests } from "./routing/server-files.js";
import { Server } from "./server.js";

/** A run that asks about more files than this is served better by one model of everything. */
const FOCUSED_FILES = 3;

const stored = (): { whole?: Server; focused: number } => ({ focused: 0 });

export function serverOf(project: Project): Server {
  return (project.derive(stored).whole ??= new Server(project));
}

/** Its own copy, with no tree of ESLint's, if the text is not the stored one. */
function editedCopy({ project, name, text }: Source): Source | undefined {
  return readSource(project, name)?.text === text ? undefined : new Source(project, name, text);
}

/** The model with one file as it is being linted, which in an editor is not as it is stored. A test holds no routes. */
export function serverAround(source: Source): Server | undefined {
  if (isOnlyForTests(source.project, source.name)) return undefined;
  const edited = source.derive(editedCopy);
  return edited ? new Server(source.project, edited) : serverOf(source.project);
}

/** The same, but it may hold only what bears on that file. */
export function serverFor(source: Source): Server | undefined {
  const { project, name } = source;
  if (isOnlyForTests(project, name)) return undefined;
  const [edited, known] = [source.derive(editedCopy), project.derive(stored)];
  if (!edited && (known.whole ?? known.focused++ >= FOCUSED_FILES)) return serverOf(project);
  const server = new Server(project, edited, name);
  if (!edited && server.coverage === "whole") known.whole = server;
  return server.coverage === "too little" ? source.derive(serverAround) : server;
}
