import { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import { isServedByPlace } from "./endpoints/index.js";
import { isOnlyComponent } from "./routing/scan.js";
import { isOnlyForTests, ServerFiles } from "./routing/server-files.js";
import { Server } from "./server.js";

/** A run that asks about more files than this is served better by one model of everything. */
const FOCUSED_FILES = 3;

const stored = (project: Project): { files: ServerFiles; whole?: Server; focused: number } => ({
  files: project.derive(ServerFiles.stored),
  focused: 0,
});

export function serverOf(project: Project): Server {
  const known = project.deriveModel(stored);
  return (known.whole ??= new Server(project, known.files));
}

/** False where the file alone shows that it holds no part of a server, as a test or a button does. */
function mayServe(source: Source): boolean {
  const { project, name } = source;
  return !isOnlyForTests(project, name) && (!isOnlyComponent(source) || isServedByPlace(project, name));
}

/** Nothing for a file that holds no part of a server. */
export function filesAround(source: Source): ServerFiles | undefined {
  if (!mayServe(source)) return undefined;
  const { project, isStored } = source;
  const files = isStored ? project.derive(ServerFiles.stored) : project.derive(ServerFiles.complete).with(source);
  return files.mayMatter(source.name) ? files : undefined;
}

/** The model with one file as it is being linted, which in an editor is not as it is stored. */
export function serverAround(source: Source): Server | undefined {
  const files = source.derive(filesAround);
  return files && (source.isStored ? serverOf(source.project) : new Server(source.project, files, source));
}

/** The same, but it may hold only what bears on that file. */
export function serverFor(source: Source): Server | undefined {
  const { project, name } = source;
  const files = source.derive(filesAround);
  if (!files) return undefined;
  const known = source.isStored ? project.deriveModel(stored) : undefined;
  if (known && (known.whole ?? known.focused++ >= FOCUSED_FILES)) return serverOf(project);
  const server = new Server(project, files, known ? undefined : source, name);
  if (known && server.coverage === "whole") known.whole = server;
  return server.coverage === "too little" ? source.derive(serverAround) : server;
}
